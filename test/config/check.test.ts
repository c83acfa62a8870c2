import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { loadConfig, parseConfig, resolveUpConfig } from '../../packages/cli/src/config/index.ts';
import { runCli, tempFile } from '../kit/index.ts';

const CAMPUS = `agents:
  - name: hq-1
    site: hq
    capture: [{ interface: eth1, segment: users }]
devices:
  - { name: core-1, site: hq, address: 192.0.2.1, snmp: campus }
  - { name: tiskárna, site: hq, address: 192.0.2.50 }
credentials:
  campus: { version: 2c, community: "\${CAMPUS_COMMUNITY}" }
intervals: { ping: 5s, snmp: 60s, flows: 5s }
notify:
  - { name: noc, type: webhook, url: "http://127.0.0.1:9000/hook" }
`;
const env = { CAMPUS_COMMUNITY: 'hidden: {text}' };

describe('check', () => {
  it('accepts a right file', async () => {
    const outcome = await runCli(['check', '-c', tempFile('a.yaml', CAMPUS), '--json'], { env });
    expect(JSON.parse(outcome.stdout)).toMatchObject({ valid: true, agents: 1, devices: 2 });
  });

  it('exits with 2 and names file, line and key, without a stack', async () => {
    const file = tempFile('a.yaml', CAMPUS.replace('intervals', 'intervalls'));
    expect(await runCli(['check', '-c', file], { env })).toMatchObject({
      code: 2,
      stdout: '',
      stderr: `netverdict: ${file}:10:1: intervalls: unknown key; did you mean "intervals"?\n`,
    });
  });
});

describe('configuration', () => {
  vi.stubEnv('CAMPUS_COMMUNITY', env.CAMPUS_COMMUNITY);

  it.each([
    ['address: 192.0.2.50', 'adress: 192.0.2.50', /:7:\d+: devices\[1\]\.adress: .*mean "address"/],
    ['192.0.2.50', '192.0.2.500', /:7:\d+: devices\[1\]\.address: expected an IP address/],
    ['192.0.2.50', '"192.0.2.50:161"', /:7:.*snmpPort/],
    ['tiskárna', 'core-1', /:7:\d+: devices\[1\]\.name: "core-1" is used twice/],
    ['snmp: campus', 'snmp: campos', /:6:\d+: devices\[0\]\.snmp: .*mean "campus"/],
    ['notify:', 'rules:', /:11:1: rules: rules go in a file of their own/],
    ['ping: 5s', 'ping: 5', /:10:\d+: intervals\.ping: expected a duration/],
    ['ping: 5s', 'ping: 0s', /intervals\.ping: an interval is between/],
    ['type: webhook', 'type: pigeon', /:12:\d+: notify\[0\]\.type: expected one of webhook, email/],
    ['CAMPUS_COMMUNITY', 'NO_SUCH_VARIABLE', /:9:\d+: credentials\.campus\.community: .* not set/],
    ['community:', 'comunity:', /:9:\d+: credentials\.campus\.comunity: .*mean "community"/],
  ])('refuses %s turned into %s', (right, wrong, message) => {
    expect(() => parseConfig(CAMPUS.replace(right, wrong), 'a.yaml')).toThrow(message);
  });

  it('keeps secrets as they are, and out of anything printed', () => {
    const config = parseConfig(CAMPUS, 'a.yaml');
    expect(config.credentials.campus.community.reveal()).toBe(env.CAMPUS_COMMUNITY);
    expect(JSON.stringify(config.credentials) + JSON.stringify(config.settings.notify)).not.toMatch(
      /hidden|9000/,
    );
  });

  it.each([
    ['007', '007'],
    ['"$${LITERAL}"', '${LITERAL}'],
    ['"${file:community.txt}"', 'from a file'],
  ])('reads the community %s', (written, meant) => {
    const file = tempFile('a.yaml', `credentials: { a: { version: 2c, community: ${written} } }`);
    writeFileSync(join(dirname(file), 'community.txt'), 'from a file\r\n');
    expect(loadConfig(file).credentials.a.community.reveal()).toBe(meant);
  });

  it('puts a device without a site at the one that has a calendar', () => {
    const text = 'sites: { hq: { timeZone: Asia/Tokyo } }\ndevices: [{ name: a, address: ::1 }]';
    expect(parseConfig(text, 'a.yaml').settings.inventory.devices[0].site).toBe('hq');
  });

  it("does not ask a role for another's secrets", () => {
    const forManager = CAMPUS.replace('CAMPUS_COMMUNITY', 'UNSET');
    const forAgent = CAMPUS.replace('9000', '${UNSET}');
    expect(parseConfig(forManager, 'a.yaml', 'manager').settings.notify).toHaveLength(1);
    expect(parseConfig(forAgent, 'a.yaml', 'agent').credentials).toHaveProperty('campus');
  });

  it.each([
    ['a byte-order mark', Buffer.from(`\ufeff${CAMPUS}`)],
    ['UTF-16 and CRLF', Buffer.from(`\ufeff${CAMPUS.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['a Windows code page', Buffer.from(CAMPUS, 'latin1')],
  ])('reads a file with %s', (_, bytes) => {
    const { inventory } = loadConfig(tempFile('a.yaml', bytes)).settings;
    expect(inventory).toEqual(parseConfig(CAMPUS, 'a.yaml').settings.inventory);
  });

  it('watches loopback by default, and otherwise only what is named', () => {
    const watched = (addresses) =>
      resolveUpConfig({ addresses }).config.settings.inventory.devices.flatMap(
        (device) => device.addresses,
      );
    expect(watched([])).toEqual(['127.0.0.1']);
    expect(watched(['127.0.0.7', '::1', '127.0.0.7'])).toEqual(['127.0.0.7', '::1']);
    expect(() => watched(['not an address'])).toThrow('expected an IP address or a host name');
  });
});
