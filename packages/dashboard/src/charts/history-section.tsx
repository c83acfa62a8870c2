import type { ReactElement } from 'react';
import { type Choices, ParamTabs, useChoice } from '../ui/fields.tsx';
import { Section } from '../ui/layout.tsx';
import { ChartsOf } from './chart.tsx';
import type { Measured } from './specs.ts';

const HOUR_MS = 3_600_000;

const RANGES: Choices = [
  ['1', '1 hour'],
  ['6', '6 hours'],
  ['24', 'Day'],
  ['168', 'Week'],
  ['720', 'Month'],
];

/** The charts of some resources, over a range that the view's URL holds. */
export function HistorySection({ resources }: { resources: Measured[] }): ReactElement {
  const range = { lastMs: Number(useChoice('hours', RANGES)) * HOUR_MS };
  return (
    <Section title="History" aside={<ParamTabs param="hours" label="Range" choices={RANGES} />}>
      <div className="charts">
        {resources.map((resource) => (
          <ChartsOf
            key={JSON.stringify(resource)}
            resource={resource}
            range={range}
            of={resource.type === 'storage' ? resource.name : undefined}
          />
        ))}
      </div>
    </Section>
  );
}
