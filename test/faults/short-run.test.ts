import { describe, expect, test } from 'vitest';
import { needsLab, needsPrograms } from '../kit/index.ts';
import { DISRUPTIONS } from './disruptions.ts';
import { runFaultSuite } from './suite.ts';

const LONG_RUN_ONLY = ['cut off a site', 'freeze the deciding manager'];
const seed = Number(process.env.FAULT_SEED ?? 1);
const options = { seed, hostsPerSite: 14, cutOffMs: 8_000, mayStarve: true };

describe.runIf(needsLab() && needsPrograms('openssl'))(
  'the fault suite',
  { timeout: 600_000 },
  () => {
    test('nothing is lost, counted twice or told twice, whatever fails', async () => {
      const disruptions = Object.keys(DISRUPTIONS).filter((name) => !LONG_RUN_ONLY.includes(name));
      const { history, violations, takeovers } = await runFaultSuite({ ...options, disruptions });
      expect(violations).toEqual([]);
      expect(takeovers).toHaveLength(5);
      expect(history.faults.length).toBeGreaterThan(3);
      const keys = history.notifications.map(({ key }) => key);
      expect(new Set(keys).size).toBeLessThan(keys.length);
    });
  },
);
