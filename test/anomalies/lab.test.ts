import { branchOffice, type Fault } from '@netverdict/lab';
import { expect, test } from 'vitest';
import { eventually, needsLab, openLab, watchLab } from '../kit/index.ts';

const parameters = { season: '4s', alpha: 0.05, gamma: 0.05, violations: 3, window: 4 };
const detectorsWith = (method: string) => ({
  warmUp: '10s',
  watch: [
    { method: 'entropy', parameters },
    { method, metrics: ['rttMs'], devices: ['pc-2'], floor: 5_000, parameters: { learn: 10 } },
  ],
});
const detectors = detectorsWith('ewma');

const PAIRS = [
  ['pc-1', 'pc-2'],
  ['pc-2', 'pc-3'],
  ['pc-3', 'server'],
  ['pc-2', 'pc-1'],
] as const;
const udp = { kind: 'load', protocol: 'udp', packetBytes: 100, seconds: 300 } as const;
const FLOOD: Fault = { ...udp, node: 'pc-1', to: 'pc-3', port: 7_000, rateBps: 2_400_000 };
const SCAN: Fault = { kind: 'port-scan', node: 'pc-1', to: 'pc-3', pps: 3_000 };

test.runIf(needsLab())(
  'a flood and a scan are told apart, and learning outlasts a restart and a change of method',
  { timeout: 240_000 },
  async () => {
    const lab = await openLab(branchOffice());
    for (const [index, [node, to]] of PAIRS.entries()) {
      await lab.faults.on({ ...udp, node, to, port: 5_000 + index, rateBps: 60_000 });
    }
    const watcher = await watchLab(lab, { capture: 'cap0', config: { detectors } });
    const entropy = async (path: 'detectors' | 'anomalies') => {
      const reply = await watcher.get<Record<string, { name: string }[]>>(`/${path}?on=users`);
      return reply[path]!.filter(({ name }) => name === 'entropy');
    };
    const until = (check: () => Promise<void>) => eventually(check, { timeoutMs: 60_000 });
    const toldAs = (hint: string) =>
      until(async () => {
        expect(await entropy('anomalies')).toMatchObject([{ details: { hint } }]);
        const evidence = (await watcher.incidents('open')).flatMap((incident) => incident.evidence);
        expect(evidence.map(({ details }) => details?.hint)).toContain(hint);
      });

    await until(async () => expect(await entropy('detectors')).toMatchObject([{ ready: true }]));
    expect(await watcher.incidents()).toEqual([]);

    await lab.faults.on(FLOOD);
    await toldAs('flood');
    await lab.faults.off(FLOOD);
    await until(async () => expect(await entropy('anomalies')).toEqual([]));

    // The scan starts while nothing watches. A detector that began anew would learn it as normal.
    await watcher.process.stop('SIGTERM');
    await lab.faults.on(SCAN);
    await watcher.restart('SIGTERM');
    await toldAs('port-scan');

    // It has had no time to learn, so it is ready only if it was taught from the kept samples.
    watcher.reconfigure({ detectors: detectorsWith('predictor') });
    let swapped: { ready: boolean } | undefined;
    await until(async () => {
      const reply = await watcher.get('/detectors?on=pc-2');
      swapped = reply.detectors.find(({ method }) => method === 'predictor');
      expect(swapped).toBeDefined();
    });
    expect(swapped?.ready).toBe(true);
  },
);
