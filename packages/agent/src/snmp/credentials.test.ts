import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { credentialsSchema } from './credentials-schema.ts';
import { snmpOptionsSchema } from './options-schema.ts';

const auth = { protocol: 'sha256', password: 'long enough' };

test.each([
  [{ version: 2, community: 'x' }, 'version', 'expected 1, 2c or 3'],
  [{ version: '2c' }, 'community', 'version 2c needs a community'],
  [{ community: 'x', user: 'me' }, 'user', 'user is for version 3 only'],
  [{ version: 3, auth }, 'user', 'version 3 needs a user'],
  [{ version: 3, user: 'me', privacy: { password: 'long enough' } }, 'privacy', 'needs auth'],
  [{ version: 3, user: 'me', auth: { ...auth, password: 'short' } }, 'auth', 'at least 8'],
  [{ version: 3, user: 'me', auth: { ...auth, password: '' } }, 'auth', 'cannot be empty'],
])('%j is refused', (main, key, message) => {
  const [issue] = credentialsSchema.safeParse({ main }).error?.issues ?? [];
  expect([issue?.path[1], issue?.message]).toEqual([key, expect.stringContaining(message)]);
});

test('secrets stay hidden when credentials are printed', () => {
  const parsed = credentialsSchema.parse({
    a: { community: 'hush' },
    b: { version: 3, user: 'me', auth },
  });
  expect(JSON.stringify(parsed) + inspect(parsed, { depth: 9 })).not.toMatch(/hush|long enough/);
});

test('an OID may start with a dot, but may not be a name', () => {
  const parse = (oid: string) => snmpOptionsSchema.safeParse({ metrics: [{ name: 'own', oid }] });
  expect(parse('.1.3.6.1.2.1.6.9.0').data?.metrics[0]?.oid).toBe('1.3.6.1.2.1.6.9.0');
  expect(parse('tcpCurrEstab.0').error?.message).toContain('expected a numeric OID');
});
