// The fault suite at length, for an idle machine. As root:
//
//   scripts/test --config bench/faults/vitest.config.ts
//
// FAULT_SEED chooses the run, FAULT_ROUNDS how often each server and manager fails (3), and
// FAULT_LOGS names a folder for the logs of all processes and the history that is checked.
import { expect, test } from 'vitest';
import { DISRUPTIONS, type DisruptionName } from '../../test/faults/disruptions.ts';
import { type Outcome, runFaultSuite } from '../../test/faults/suite.ts';

const TAKEOVER_LIMIT_MS = 10_000;
/** Here the wait is for JetStream's election, which alone takes 4 to 9 s. */
const ELECTION = 'kill the NATS leader of the observations';
const ELECTION_LIMIT_MS = 20_000;

const seed = Number(process.env.FAULT_SEED ?? 1);
const rounds = Number(process.env.FAULT_ROUNDS ?? 3);

function report({ history, takeovers }: Outcome): string {
  const { stored, commits, faults, incidents, notifications } = history;
  const repeats = notifications.length - new Set(notifications.map(({ key }) => key)).size;
  const times = [...new Set(takeovers.map(({ disruption }) => disruption))].sort().map((name) => {
    const own = takeovers.filter(({ disruption }) => disruption === name);
    return `${name}: ${own.map(({ ms }) => (ms / 1000).toFixed(1)).join(', ')} s`;
  });
  return [
    `seed ${seed}: ${stored.length} observations, ${commits.length} commits`,
    `${faults.length} network faults, ${incidents.length} incidents`,
    `${notifications.length} notifications, of which ${repeats} repeats`,
    ...times,
  ].join('\n');
}

test('the long run', async () => {
  const disruptions = (Object.keys(DISRUPTIONS) as DisruptionName[]).flatMap((name) =>
    Array.from({ length: name.startsWith('cut off') ? 1 : rounds }, () => name),
  );
  const options = { seed, disruptions, hostsPerSite: 40 + 20 * Math.min(rounds, 10) };
  const outcome = await runFaultSuite({ ...options, cutOffMs: 120_000, mayStarve: false });
  process.stdout.write(`${report(outcome)}\n`);
  expect.soft(outcome.violations).toEqual([]);
  for (const { disruption, ms } of outcome.takeovers) {
    const limitMs = disruption === ELECTION ? ELECTION_LIMIT_MS : TAKEOVER_LIMIT_MS;
    expect.soft(ms, disruption).toBeLessThan(limitMs);
  }
});
