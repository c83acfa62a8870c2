import type { ReactElement } from 'react';
import { formatPercent } from '../format/numbers.ts';

interface MeterProps {
  percent: number | null | undefined;
  /** By default, the percentage. */
  text?: string;
}

/** A figure with a bar beside it. An unknown one has no bar. */
export function Meter({ percent, text = formatPercent(percent) }: MeterProps): ReactElement {
  return (
    <span className="meter">
      {text}
      <span className="meter-track" data-known={percent != null}>
        <span style={{ width: `${Math.min(100, percent ?? 0)}%` }} />
      </span>
    </span>
  );
}

/** The few figures that matter most, set large. */
export function Figures({ figures }: { figures: Record<string, string> }): ReactElement {
  return (
    <dl className="figures card">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
