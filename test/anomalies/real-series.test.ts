import { describe, expect, test } from 'vitest';
import { needsSharedData, runCli, sharedData } from '../kit/index.ts';
import { detectorWith } from './testing/alarm-rows.mjs';
import { alarmsPerWeek, shareCaught, trafficSeries } from './testing/traffic.mjs';

describe.runIf(needsSharedData())('the default detector', () => {
  test('scores at least 75 on the Numenta Anomaly Benchmark', async () => {
    const labels = sharedData('series', 'nab', 'combined_windows.json');
    const [total] = JSON.parse((await runCli(['evaluate', labels, '--json'])).stdout);
    expect(total.windows).toBe(50);
    expect(total.nab).toBeGreaterThanOrEqual(75);
  });

  test('is quiet on real traffic, yet catches fivefold floods and outages', () => {
    const detect = detectorWith();
    for (const series of trafficSeries(sharedData('series'))) {
      expect(alarmsPerWeek(series, detect), series.name).toBeLessThanOrEqual(2);
      for (const factor of [5, 0]) {
        const share = shareCaught(series, detect, factor, [11, 12, 13, 14, 15]);
        expect(share, `${series.name} times ${factor}`).toBeGreaterThanOrEqual(0.9);
      }
    }
  });
});
