import type { ReportThresholds } from '@netverdict/manager';
import type { ReactElement } from 'react';
import { type Fields, TextField } from '../ui/fields.tsx';

const LABELS: Record<keyof ReportThresholds, string> = {
  utilizationWarning: 'Load warning, %',
  utilizationCritical: 'Load critical, %',
  availability: 'Availability below, %',
  downCount: 'Times down, at least',
};

const NAMES = Object.keys(LABELS) as (keyof ReportThresholds)[];

/** Every threshold is a key. Those that are not given are undefined. */
export function thresholdsIn(fields: Fields): Partial<ReportThresholds> {
  return Object.fromEntries(
    NAMES.map((name) => [name, fields[name] ? Number(fields[name]) : undefined]),
  );
}

export function ThresholdFields({ values }: { values: Partial<ReportThresholds> }): ReactElement[] {
  return NAMES.map((name) => (
    <TextField
      key={name}
      label={LABELS[name]}
      name={name}
      type="number"
      defaultValue={values[name]}
      {...(name === 'downCount' ? { min: 1 } : { min: 0, max: 100, step: 'any' })}
    />
  ));
}
