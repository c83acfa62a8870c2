import { expect, it } from 'vitest';
import { parseRedisUrl } from './redis-url.ts';

it('reads a single server', () => {
  expect(parseRedisUrl('rediss://nv:p%40ss@[::1]:7000/2', { ca: 'pem' })).toEqual({
    label: '[::1]:7000',
    options: {
      host: '::1',
      port: 7000,
      username: 'nv',
      password: 'p@ss',
      db: 2,
      tls: { ca: 'pem' },
    },
  });
});

it('reads sentinels', () => {
  expect(parseRedisUrl('redis+sentinel://:pw@a:5000,b/main').options).toMatchObject({
    sentinels: [
      { host: 'a', port: 5000 },
      { host: 'b', port: 26379 },
    ],
    name: 'main',
    password: 'pw',
    sentinelPassword: 'pw',
  });
});

it.each([
  '',
  'a:6379',
  'redis://:hidden@a,b',
  'redis+sentinel://:hidden@a',
  'redis://:hidden@a:port',
])('refuses %j without repeating it', (url) => {
  expect(() => parseRedisUrl(url)).toThrow(/^the Redis URL must look like (?!.*hidden)/);
});
