import { type MetricTable, packColumn, unpackColumn } from '@netverdict/proto';
import { describe, expect, test } from 'vitest';
import { snmpOptionsSchema } from '../options-schema.ts';
import { type InOut, judgeAdmission, startTrial } from './admission.ts';
import { Economy } from './economy.ts';
import { ipPackets } from './packet-counts.ts';
import { expectedRates, learnRates, startUsualRates } from './usual-rates.ts';

const MINUTE_MS = 60_000;
const WEEK_MS = 604_800_000;
const USUAL = [1_000, 2_000, 7_000];

function table(name: string, rows: string[], counts: Record<string, number[]>): MetricTable {
  const columns = Object.entries(counts).map(([column, cells]) =>
    packColumn(column, 32, cells.map(BigInt)),
  );
  return { name, rows, columns, partial: false };
}

test('the IP packets that leave are counted after fragmentation and losses', () => {
  const counts = {
    ipInReceives: [7],
    ipOutRequests: [500],
    ipForwarded: [100_000],
    ipOutDiscards: [20],
    ipOutNoRoutes: [30],
    ipFragmented: [100],
    ipFragmentFails: [10],
    ipFragmentsCreated: [250],
  };
  const zeros = Object.fromEntries(Object.keys(counts).map((name) => [name, [0]]));
  expect(ipPackets([table('ip', [''], zeros)], [table('ip', [''], counts)])).toEqual([7, 100_590]);
});

test.each([
  [999_900, 'admitted'],
  [999_000, 'admitted'],
  [998_999, 'rejected'],
  [848_000, 'rejected'],
  [0, 'rejected'],
])('%i IP packets for a million on the ports: %s', (ip, state) => {
  const counted = { ip: [ip, 0] as InOut, ports: [1_000_000, 0] as InOut };
  expect(judgeAdmission(startTrial(0), counted, 1, { trial: 1, profile: 'paper' }).state).toBe(
    state,
  );
});

test('the usual rate is the mean of the same minutes in past weeks, without a single surge', () => {
  const usual = startUsualRates([5]);
  for (const [week, rate] of [900, 1_100, 950, 1_050].entries())
    learnRates(usual, week * WEEK_MS, [rate], false);
  learnRates(usual, 4 * WEEK_MS, [9_000], true);
  expect(expectedRates(usual, 5 * WEEK_MS)[0]).toBeCloseTo(1_000);
  learnRates(usual, 5 * WEEK_MS, [9_000], true);
  expect(expectedRates(usual, 6 * WEEK_MS)[0]).toBeCloseTo(3_000);
});

/** A router with ports A, B and C, polled every minute. Each poll is told as one word. */
function router(seenByIp = 1) {
  const { economy: options } = snmpOptionsSchema.parse({ economy: { trial: '10m' } });
  const economy = new Economy(options, {});
  const state = { minute: 0, sweptMinute: 0, seenByIp, ip: 0, totals: [0, 0, 0], swept: [0, 0, 0] };
  function tick(rates = USUAL): string {
    state.totals = state.totals.map((total, row) => total + 60 * rates[row]!);
    state.ip += state.seenByIp * 60 * rates.reduce((sum, rate) => sum + rate);
    const ip = table('ip', [''], { ipInReceives: [state.ip], ipOutRequests: [0] });
    if (!economy.needsSweep({ timeMs: ++state.minute * MINUTE_MS, tables: [ip] })) return 'ip';
    const ports = table('interface', ['A', 'B', 'C'], { inUnicast32: state.totals });
    const [limits] = economy.swept(ports, [6, 6, 6]);
    const seconds = 60 * (state.minute - state.sweptMinute);
    const over = ports.rows.filter((_, row) => {
      const rate = (state.totals[row]! - state.swept[row]!) / seconds;
      return limits && rate > Number(unpackColumn(limits)[row]);
    });
    Object.assign(state, { swept: state.totals, sweptMinute: state.minute });
    return over.join('') || 'sweep';
  }
  const ticks = (count: number, rates = USUAL) => Array.from({ length: count }, () => tick(rates));
  // The last of these is a regular sweep.
  return { economy, state, ticks, trial: ticks(16) };
}

describe('an admitted router', () => {
  test('is read fully during its trial, and then on every fifth poll', () => {
    const { economy, trial, ticks } = router();
    expect(trial.slice(0, 11)).toEqual(Array(11).fill('sweep'));
    expect(ticks(5)).toEqual(['ip', 'ip', 'ip', 'ip', 'sweep']);
    expect(economy.describe()).toBe('economical polling: on');
  });

  test('shows a surge at once, and until it ends', () => {
    const { ticks } = router();
    const seen = [...ticks(1), ...ticks(2, [2_000, 2_000, 7_000]), ...ticks(3)];
    expect(seen).toEqual(['ip', 'A', 'A', 'sweep', 'sweep', 'ip']);
  });

  test('shows a surge that the total hides at the next sweep', () => {
    expect(router().ticks(5, [1_500, 2_000, 7_000])).toEqual(['ip', 'ip', 'ip', 'ip', 'A']);
  });

  test('shows a surge that is diluted one poll later', () => {
    const { ticks } = router();
    expect([...ticks(3), ...ticks(2, [1_000, 2_000, 7_700])].slice(3)).toEqual(['sweep', 'C']);
  });

  test('goes back on trial when its totals stop matching', () => {
    const { economy, state, ticks } = router();
    state.seenByIp = 0.5;
    ticks(15);
    expect(economy.describe()).toBe('economical polling: on trial');
  });
});

test('a router that forwards in hardware is rejected, with the reason', () => {
  const { economy, ticks } = router(0.25);
  expect(ticks(5)).toEqual(Array(5).fill('sweep'));
  expect(economy.describe()).toMatch(/rejected, IP totals are off by up to 75.00%/);
});
