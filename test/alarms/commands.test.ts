import { alarmSettingsSchema, parseYaml } from '@netverdict/manager';
import { afterEach, describe, expect, test } from 'vitest';
import { Harness } from '../../packages/manager/src/alarms/testing/harness.ts';
import { serveAlarms } from '../../packages/manager/src/alarms/testing/serve-alarms.ts';
import { runCli, tempFile } from '../kit/index.ts';

let server: Awaited<ReturnType<typeof serveAlarms>> | undefined;
afterEach(() => server?.close());

const settings = {
  filters: [{ name: 'lab/noise', match: { device: 'lab-*' } }],
  maintenance: [{ name: 'patching', match: { site: 'elsewhere' }, from: '02:00', to: '04:00' }],
};

/** The real routes and alarm stage, whose story began a day ago. */
async function serve() {
  const devices = ['dist', 'sw-1'].map((name) => ({ name, site: 'hq', addresses: [], labels: {} }));
  const harness = new Harness(settings, {
    startMs: Date.now() - 86_400_000,
    inventory: { devices },
  });
  const api = await serveAlarms(harness);
  server = api;
  const url = await api.listen({ host: '127.0.0.1', port: 0 });
  const call = async (method: 'GET' | 'POST', path: string, payload?: object) => {
    const reply = await api.inject({ method, url: `/api/v1${path}`, payload });
    return { status: reply.statusCode, ...reply.json() };
  };
  return { harness, call, cli: (...args: string[]) => runCli([...args, '--url', url]) };
}

describe('the API', () => {
  test('lists worst first, with filters and pages', async () => {
    const { harness, call } = await serve();
    harness.report('high-cpu', 'gone').withdraw('high-cpu', 'gone');
    harness.at(60).report('disk-full', 'nas', { severity: 'minor', site: 'branch' });
    harness.report('node-down', 'dist', { severity: 'critical', affected: ['sw-1'] });
    const kinds = async (query: string) => {
      const { incidents } = await call('GET', `/incidents?${query}`);
      return incidents.map(({ cause }: { cause: { kind: string } }) => cause.kind).join();
    };
    expect(await kinds('')).toBe('node-down,disk-full,high-cpu');
    expect(await kinds('state=open&offset=1&limit=5')).toBe('disk-full');
    expect(await kinds('state=cleared')).toBe('high-cpu');
    expect(await kinds('severity=major')).toBe('node-down,high-cpu');
    expect(await kinds('site=branch')).toBe('disk-full');
    expect(await kinds('device=sw-1')).toBe('node-down');
    expect(await kinds('q=SW-1+down')).toBe('node-down');
    const [, , down] = harness.incidents;
    expect(await call('GET', `/incidents/${down!.id}`)).toEqual({ status: 200, ...down });
  });

  test('refuses what cannot work, and says why', async () => {
    const { call } = await serve();
    const match = { site: 'hq' };
    const refusals = await Promise.all([
      call('GET', '/incidents?state=shut'),
      call('POST', '/incidents/nothing/acknowledge'),
      call('POST', '/silences', { duration: '1h' }),
      call('POST', '/silences', { match }),
      call('POST', '/silences', { match, endsAt: '2020-01-01T00:00:00Z' }),
      call('POST', '/silences', { match, endsAt: '2090-01-01 10:00' }),
      call('POST', '/silences', { match, duration: '400d' }),
      call('GET', '/downtime?from=2090-01-01T00:00:00Z'),
    ]);
    expect(refusals.map(({ status, error }) => `${status} ${error.message}`)).toEqual(
      [
        /^400.*state/,
        /^404.*no incident/,
        /^400 say what/,
        /^400.*either/,
        /^400.*future/,
        /^400.*its zone/,
        /^400.*366/,
        /^400.*before/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('pages, suspends and purges the log, and describes itself', async () => {
    const { harness, call } = await serve();
    for (const device of ['a', 'b', 'c']) harness.report('high-cpu', device);
    expect(await call('GET', '/alarm-log?limit=1')).toMatchObject({
      records: [{ id: 3 }],
      total: 3,
    });
    expect(await call('GET', '/alarm-log?after=1&limit=1')).toMatchObject({ records: [{ id: 2 }] });
    expect(await call('POST', '/alarm-log/suspend')).toMatchObject({ log: { suspended: true } });
    await call('POST', '/alarm-log/purge', { throughId: 2 });
    expect(await call('GET', '/alarm-log')).toMatchObject({ total: 1 });
    expect(server!.swagger().paths).toHaveProperty(['/api/v1/silences']);
  });
});

describe('the commands', () => {
  test('work an incident from the list to its resolution', async () => {
    const { harness, cli } = await serve();
    const messages = ['(ask-one :content (top-host users broadcast ?mac))'];
    const evidence = [
      { type: 'kqml', at: new Date(0).toISOString(), text: 'Asked.', details: { messages } },
    ];
    harness.report('node-down', 'dist', {
      summary: 'dist\u001b[2J is down',
      affected: ['sw-1'],
      evidence,
    });
    const { id } = harness.open[0]!;
    expect((await cli('incidents')).stdout).toMatch(
      new RegExp(`${id} +major +open .* dist \\[2J is down`),
    );
    await Promise.all([
      cli('incidents', 'ack', id),
      cli('incidents', 'assign', id, 'night shift'),
      cli('incidents', 'comment', id, 'No', 'power'),
    ]);
    const resolved = await cli(
      'incidents',
      'resolve',
      id,
      'New fuse',
      '--verdict',
      'right',
      '--json',
    );
    expect(JSON.parse(resolved.stdout)).toMatchObject({
      state: 'cleared',
      owner: 'night shift',
      acknowledged: { by: 'operator' },
      comments: [{ text: 'No power' }],
      resolution: { text: 'New fuse', verdictRight: true },
    });
    const [shown, downtime, missing, misspelt] = await Promise.all([
      cli('incidents', 'show', id),
      cli('incidents', 'downtime'),
      cli('incidents', 'show', 'a/b'),
      cli('incidents', 'shwo', id),
    ]);
    for (const part of ['node-down at dist', 'Look at it.', messages[0], 'New fuse', 'No power']) {
      expect(shown.stdout).toContain(part);
    }
    expect(shown.stdout).not.toContain('\u001b');
    expect(downtime.stdout).toMatch(/hq +sw-1 +1 +1d 0h +0s/);
    expect(missing).toMatchObject({ code: 2, stderr: 'netverdict: there is no incident a/b\n' });
    expect(misspelt).toMatchObject({ code: 2, stderr: expect.stringMatching(/"shwo".* show/) });
  });

  test('add, list and end a silence, and suspend a filter', async () => {
    const { harness, cli } = await serve();
    const added = await cli('silences', 'add', '--device', 'd*', 'lab-1', '--for', '2h', '--json');
    const { id } = JSON.parse(added.stdout);
    harness.report('node-down', 'dist').report('high-cpu', 'lab-2');
    expect((await cli('silences')).stdout).toMatch(/device=d\*,lab-1[\s\S]*patching .*02:00-04:00/);
    expect(harness.pages).toEqual([]);
    await cli('silences', 'end', id);
    expect((await cli('silences', 'suspend', 'lab/noise')).stdout).toContain('suspended');
    expect(harness.pages.map((page) => page.replace(/^\S+ /, ''))).toEqual([
      'updated node-down',
      'opened high-cpu',
    ]);
  });

  test('mine rules from the log or its export, ready to be pasted', async () => {
    const { harness, cli } = await serve();
    const story = (stage: Harness, second: number) => {
      stage
        .at(second)
        .report('high-cpu', 'dist')
        .at(second + 5)
        .report('device-restart', 'dist');
      return stage
        .at(second + 60)
        .withdraw('high-cpu', 'dist')
        .withdraw('device-restart', 'dist');
    };
    for (const second of [0, 2_000, 4_000]) story(harness, second);
    const [live, exported] = await Promise.all([
      cli('rules', 'mine'),
      cli('incidents', 'log', '--json'),
    ]);
    const [fromFile, broken] = await Promise.all([
      runCli(['rules', 'mine', tempFile('history.json', exported.stdout)]),
      runCli(['rules', 'mine', tempFile('broken.json', '[{"at": "yesterday"}]')]),
    ]);
    expect(live.stdout).toContain('# support 81.8%, confidence 100.0%, seen 3 times');
    expect(fromFile.stdout).toBe(live.stdout);
    expect(broken).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/broken.json: record 1, at/),
    });

    const pasted = live.stdout.replace('alarms:\n', '');
    const [rule] = parseYaml(pasted, 'mined.yaml', alarmSettingsSchema).sequences;
    const sequences = [
      { ...rule!, within: `${rule!.within}ms`, clearAfter: '5m', hold: undefined },
    ];
    expect(story(new Harness({ sequences }), 0).open).toMatchObject([
      { summary: 'dist: high-cpu, then device-restart' },
    ]);
  });
});
