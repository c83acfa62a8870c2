import { assessSeries } from '../../../packages/detectors/dist/index.js';

/** A function from times and values to the rows at which the built detector alarms. */
export function detectorWith(options = {}) {
  return (timesMs, values) => {
    const series = { timesMs, columns: [values] };
    const alarms = Array.from(assessSeries(series, options), ({ alarm }) => alarm);
    return [...alarms.keys()].filter((row) => alarms[row]);
  };
}
