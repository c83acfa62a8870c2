import { expect, test } from 'vitest';
import { runCli, tempFile } from '../kit/index.ts';

const SCENARIO = `
devices: [a, b, c]
links: [[a, b], [b, c]]
agents: [{ name: p1, at: a }]
events:
  - { at: 60.4, device: c, reachable: false }
  - { at: 62, device: b, reachable: false }
until: 31536000
`;

test('a year is replayed under the intervals of a configuration', async () => {
  const config = tempFile('netverdict.yaml', 'intervals: { ping: 2s }\n');
  const { stdout } = await runCli(['replay', tempFile('s.yaml', SCENARIO), '-c', config, '--json']);
  expect(JSON.parse(stdout)).toMatchObject([
    {
      state: 'open',
      openedAt: '1970-01-01T00:01:04.600Z',
      cause: { kind: 'node-down', device: 'b' },
      affected: ['c'],
    },
  ]);
});

test('a wrong scenario exits with 2 and names the place', async () => {
  const file = tempFile('s.yaml', SCENARIO.replace('device: b', 'device: x'));
  expect(await runCli(['replay', file, '--json'])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(
      /s\.yaml:7:\d+: events\[1\]\.device: there is no device named "x"/,
    ),
  });
});
