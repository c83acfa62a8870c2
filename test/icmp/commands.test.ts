import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { link } from '@netverdict/lab';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { CLI, needsLab, openLab, run, runCli, tempDir, tempFile } from '../kit/index.ts';

test.each([
  [['ping', '127.0.0.256'], 'neither an IP address nor a host name'],
  [['ping', '127.0.0.1', '--count', '1.5'], '--count takes a whole number'],
  [['trace', '127.0.0.0/30'], '`netverdict discover` takes a range'],
  [['discover', '127.0.0.0/8'], 'too large'],
])('%j is refused', async (args, message) => {
  const outcome = await runCli(args);
  expect(outcome).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('discover leaves an existing file alone', async () => {
  const file = tempFile('netverdict.yaml', 'mine');
  const { code } = await runCli(['discover', '127.0.0.1', '-o', file]);
  expect([code, readFileSync(file, 'utf8')]).toEqual([2, 'mine']);
});

describe.runIf(needsLab())('discover', () => {
  test('writes a configuration that loads, joins a router, and holds no secret', async () => {
    const lab = await openLab({
      nodes: [
        { name: 'probe', role: 'host' },
        { name: 'r1', role: 'router', snmp: true },
        { name: 'shy', role: 'host', snmp: true },
      ],
      links: [
        link('probe:eth0 10.77.0.2/29', 'r1:eth0 10.77.0.1/29'),
        link('r1:eth1 10.77.0.9/29', 'shy:eth0 10.77.0.10/29'),
      ],
    });
    await lab.exec('shy', ['sh', '-c', 'echo 1 > /proc/sys/net/ipv4/icmp_echo_ignore_all']);
    const discover = (...args) => run(lab.command('probe', [...CLI, 'discover', ...args]));
    const output = join(tempDir(), 'found.yaml');
    const secretFile = tempFile('community', lab.community);
    const relative = join('..', ...secretFile.split('/').slice(-2));
    const given = tempFile(
      'given.yaml',
      `credentials: { campus: { community: "\${file:${relative}}" } }`,
    );
    const [byFlag, byFile] = await Promise.all([
      discover(
        '10.77.0.0/28',
        '--community=wrong',
        `--community=${lab.community}`,
        '--include-silent',
        '--site=hq',
        '-o',
        output,
      ),
      discover('10.77.0.1', '10.77.0.10', '--credentials', given),
    ]);

    expect(byFlag).toMatchObject({ code: 0, stdout: '' });
    expect(byFlag.stderr).toMatch(/snmp \[#+\] 100%.*Set SNMP_2_COMMUNITY/s);
    expect(parse(readFileSync(output, 'utf8'))).toEqual({
      devices: [
        { name: 'r1', site: 'hq', address: ['10.77.0.1', '10.77.0.9'], snmp: 'snmp-2' },
        { name: '10.77.0.2', site: 'hq', address: '10.77.0.2' },
        { name: 'shy', site: 'hq', address: '10.77.0.10', snmp: 'snmp-2' },
      ],
      credentials: { 'snmp-2': { version: '2c', community: '${SNMP_2_COMMUNITY}' } },
    });
    const env = { SNMP_2_COMMUNITY: lab.community };
    expect(await runCli(['check', '-c', output], { env })).toMatchObject({ code: 0 });
    expect(parse(byFile.stdout)).toEqual({
      devices: [{ name: 'r1', address: '10.77.0.1', snmp: 'campus' }],
      credentials: { campus: { version: '2c', community: `\${file:${secretFile}}` } },
    });
  });
});
