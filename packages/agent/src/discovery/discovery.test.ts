import { InputError, nameSchema } from '@netverdict/proto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expandRanges } from './address-range.ts';
import { nameDevices } from './name-devices.ts';

describe('ranges', () => {
  test.each([
    [['192.0.2.6/30'], ['192.0.2.5', '192.0.2.6']],
    [
      ['192.0.2.0/31', '192.0.2.1'],
      ['192.0.2.0', '192.0.2.1'],
    ],
    [['2001:DB8::/126'], ['2001:db8::1', '2001:db8::2', '2001:db8::3']],
  ])('%j holds %j', (ranges, addresses) => {
    expect(expandRanges(ranges)).toEqual(addresses);
  });

  test('a /16 is the most', () => {
    const addresses = expandRanges(['198.18.7.7/16']);
    expect([addresses.length, addresses.at(-1)]).toEqual([65_534, '198.18.255.254']);
    expect(() => expandRanges(['198.18.0.0/16', '192.0.2.0/24'])).toThrow('at most 65536');
  });

  test.each([
    '',
    '10/8',
    '198.18.0.0/15',
    '192.0.2.0/33',
    '2001:db8::/64',
    '224.0.0.0/24',
    '0.0.0.0',
    'a.example',
  ])('"%s" is refused', (range) => expect(() => expandRanges([range])).toThrow(InputError));
});

describe('names', () => {
  const seen = (address, sysName?, ownAddresses?) => ({
    address,
    answersPing: true,
    sysName,
    ownAddresses,
  });

  test('addresses are joined only when each lists the other, and none is learned', () => {
    const router = ['192.0.2.1', '192.0.2.9', '198.51.100.1'];
    const devices = nameDevices([
      seen('192.0.2.1', 'core', router),
      seen('192.0.2.2', 'Switch', ['192.0.2.2', '192.0.2.3']),
      seen('192.0.2.3', 'Switch', ['192.0.2.3']),
      seen('192.0.2.4'),
      seen('192.0.2.9', 'core', router),
    ]);
    expect(devices.map(({ name, addresses }) => [name, ...addresses])).toEqual([
      ['core', '192.0.2.1', '192.0.2.9'],
      ['Switch 192.0.2.2', '192.0.2.2'],
      ['Switch 192.0.2.3', '192.0.2.3'],
      ['192.0.2.4', '192.0.2.4'],
    ]);
  });

  test('whatever devices call themselves, names are valid, unique and refer to nothing', () => {
    const sysName = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 200, size: 'max' }),
      fc.constantFrom('${file:key}', '192.0.2.1', 'a', 'a 192.0.2.0', undefined),
    );
    fc.assert(
      fc.property(fc.array(sysName), (sysNames) => {
        const names = nameDevices(sysNames.map((one, n) => seen(`192.0.2.${n}`, one))).map(
          ({ name }) => name,
        );
        expect(new Set(names.map((name) => nameSchema.parse(name))).size).toBe(sysNames.length);
        expect(names.join()).not.toContain('$');
      }),
      { seed: 5 },
    );
  });
});
