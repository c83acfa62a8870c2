import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { loadConfig, parseConfig } from '../../packages/cli/src/config/index.ts';
import { runCli, tempDir, tempFile } from '../kit/index.ts';

const devicesOf = (content) => loadConfig(tempFile('a.csv', content)).settings.inventory.devices;
const CLEAN = 'name,address,site\n007,192.0.2.1,Brno střed\nno,2001:db8::1,Brno střed\n';

describe('inventory from CSV', () => {
  it.each([
    ['a clean file', CLEAN],
    ['semicolons, a title and blank rows', `Our devices;;\n;;\n${CLEAN.replaceAll(',', ';')};;\n`],
    [
      'UTF-16 with tabs',
      Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
    ],
    ['other column names', CLEAN.replace('name,address,site', ' Device Name ,IP_ADDRESS,SITE')],
  ])('reads %s', (_, content) => {
    expect(devicesOf(content)).toEqual([
      { name: '007', addresses: ['192.0.2.1'], site: 'Brno střed', labels: {} },
      { name: 'no', addresses: ['2001:db8::1'], site: 'Brno střed', labels: {} },
    ]);
  });

  it('reads a NetBox export, and says which rows it leaves out', () => {
    const file = tempFile(
      'netverdict.yaml',
      'inventory: [{file: nb.csv, snmp: c}]\ncredentials: {c: {community: x}}',
    );
    writeFileSync(
      join(dirname(file), 'nb.csv'),
      [
        'Name,Status,Tenant,Site,Rack,Role,IP Address,Comments',
        'sw-1,Active,,hq,"R1, top",Access Switch,192.0.2.7/24,"two\nlines"',
        'panel,Active,,hq,R1,Patch Panel,,',
        'sw-2,Planned,,hq,R1,Access Switch,192.0.2.8/24,',
      ].join('\n'),
    );
    const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    const { devices } = loadConfig(file).settings.inventory;
    const warnings = stderr.mock.calls.join();
    stderr.mockRestore();
    const labels = { rack: 'R1, top', role: 'Access Switch' };
    expect(devices).toEqual([
      { name: 'sw-1', site: 'hq', addresses: ['192.0.2.7'], snmp: 'c', labels },
    ]);
    expect(warnings).toMatch(/out of service: line 5[\s\S]*without an address: line 4/);
  });

  it.each([
    ['name,address\na,192.0.2.300', 'a.csv:2: address "192.0.2.300": expected an IP address'],
    ['name,address\na,192.0.2.1\na,192.0.2.2', 'a.csv:3: name: "a" is used twice'],
    ['name,address\nhall, east,192.0.2.1', 'a.csv:2: more cells than the header'],
    ['name,address,snmp\na,192.0.2.1,public', 'a.csv:2: snmp: expected the name of an entry'],
    ['name,address,SNMP community\na,192.0.2.1,public', 'a.csv:1: a community is a secret'],
    ['a,192.0.2.1', 'a.csv: no header line'],
  ])('refuses %j', (content, message) => {
    expect(() => devicesOf(content)).toThrow(message);
  });
});

describe('init', () => {
  it('writes a file that is valid as it is and uncommented, and overwrites nothing', async () => {
    const cwd = tempDir();
    expect((await runCli(['init'], { cwd })).code).toBe(0);
    const text = readFileSync(join(cwd, 'netverdict.yaml'), 'utf8');
    const addresses = (yaml) =>
      parseConfig(yaml, 'a.yaml').settings.inventory.devices.flatMap((device) => device.addresses);
    vi.stubEnv('CAMPUS_COMMUNITY', 'x');
    expect(addresses(text)).toEqual(['127.0.0.1']);
    expect(addresses(text.replace(/^#(?! \S)/gm, ''))).toHaveLength(3);

    const schema = JSON.parse(readFileSync(join(cwd, 'netverdict.schema.json'), 'utf8'));
    expect(schema.properties.devices.items.required).toEqual(['name', 'address']);
    expect(await runCli(['init'], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('exists'),
    });
  });
});
