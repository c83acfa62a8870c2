import type { ReactElement } from 'react';
import { type Tab, TabbedView } from '../ui/tabbed-view.tsx';
import { DeliveryLog } from './deliveries.tsx';
import { Health } from './health.tsx';
import { Rules } from './rules.tsx';
import { Silences } from './silences.tsx';

const TABS: [Tab, ...Tab[]] = [
  { name: 'health', title: 'Health', Content: Health },
  { name: 'rules', title: 'Rules', Content: Rules },
  { name: 'silences', title: 'Silences', Content: Silences },
  { name: 'notifications', title: 'Notifications', Content: DeliveryLog },
];

export function SystemView({ tab }: { tab?: string }): ReactElement {
  return <TabbedView title="System" path="/system" tabs={TABS} current={tab} />;
}
