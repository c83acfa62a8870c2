import { InputError } from '@netverdict/proto';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { parseYaml } from './yaml-source.ts';

const host = z.strictObject({ name: z.string(), port: z.number().optional() });
const schema = z.strictObject({ hosts: z.array(z.union([z.string(), host])).default([]) });
const read = (text) => parseYaml(text, 'a.yaml', schema);

describe('parseYaml', () => {
  it('keeps scalars as typed where text is wanted', () => {
    const { hosts } = read('hosts: [{name: 007, port: 007}, {name: no}, 1.10, {name: True}]');
    expect(hosts).toEqual([{ name: '007', port: 7 }, { name: 'no' }, '1.10', { name: 'True' }]);
  });

  it('keeps them through anchors and merge keys', () => {
    const { hosts } = read('hosts:\n- &a {name: 0x10}\n- *a\n- {<<: *a, port: 1}');
    expect(hosts).toEqual([{ name: '0x10' }, { name: '0x10' }, { name: '0x10', port: 1 }]);
  });

  it.each(['', '# nothing', 'hosts:'])('reads %j as empty', (text) => {
    expect(read(text)).toEqual({ hosts: [] });
  });

  it.each([
    [
      'hosts:\n  - name: a\n    prot: 1',
      'a.yaml:3:5: hosts[0].prot: unknown key; did you mean "port"?',
    ],
    ['hosts:\n  - port: 1', 'a.yaml:2:5: hosts[0].name: missing; expected text'],
    ['hosts: 3', 'a.yaml:1:1: hosts: expected a list'],
    ['hosts: []\nhosts: []', 'a.yaml:2:1: hosts: this key is given twice'],
    ['hosts:\n\t- a', 'a.yaml:2:1: Tabs'],
    ['```yaml\nhosts: []\n```', 'a.yaml:1:1: this is a Markdown fence'],
    ['// hosts\n{"hosts": []}', 'a.yaml:1:1: a comment starts with #'],
    ['hosts:\u00a0[a]', 'a.yaml:1:1: a no-break space'],
    ['hosts:\n\u00a0\u00a0- name: a', 'a.yaml:2:1: a no-break space'],
    ['hosts:\n  - name: “a”', 'a.yaml:2:11: typographic quotes'],
    ['hosts: [{ name: ${NAME} }]', 'reference needs quotes'],
    ['hosts: &a [*a]', 'a.yaml:1:12: this alias stands inside its own anchor'],
    ['hosts: [*-lab]', 'a.yaml:1:9: no anchor of this name'],
    [`hosts: ${'['.repeat(100)}${']'.repeat(100)}`, 'nested more than 64'],
    [`hosts: ${'['.repeat(50_000)}`, 'a.yaml:1:'],
  ])('names the place and the cause, case %#', (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it('refuses aliases that multiply', () => {
    const levels = Array.from(
      { length: 12 },
      (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n},`.repeat(9)}]`,
    );
    expect(() => read(['k0: &k0 [x]', ...levels].join('\n'))).toThrow(/a\.yaml:\d+:\d+: alias/);
  });

  it('fails with nothing but input errors', () => {
    const pieces = fc.constantFrom(
      ...'hosts name : - [ ] { } &a *a << 1 ? ,'.split(' '),
      ' ',
      '\n',
    );
    const property = fc.property(fc.array(pieces, { maxLength: 25 }), (parts) => {
      try {
        expect(read(parts.join('')).hosts).toBeInstanceOf(Array);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2_000 });
  });
});
