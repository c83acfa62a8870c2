import type { ReactElement } from 'react';
import { type Tab, TabbedView } from '../ui/tabbed-view.tsx';
import { Downtime } from './downtime.tsx';
import { Jobs } from './jobs.tsx';
import { Specific } from './specific.tsx';
import { Summary } from './summary.tsx';

const TABS: [Tab, ...Tab[]] = [
  { name: 'summary', title: 'Summary', Content: Summary },
  { name: 'specific', title: 'One device', Content: Specific },
  { name: 'downtime', title: 'Downtime', Content: Downtime },
  { name: 'jobs', title: 'Jobs', Content: Jobs },
];

export function ReportsView({ tab }: { tab?: string }): ReactElement {
  return <TabbedView title="Reports" path="/reports" tabs={TABS} current={tab} />;
}
