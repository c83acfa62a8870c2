import type { ComponentType, ReactElement } from 'react';
import { ViewHeading } from './layout.tsx';

export interface Tab {
  name: string;
  title: string;
  Content: ComponentType;
}

interface TabbedViewProps {
  title: string;
  path: string;
  tabs: [Tab, ...Tab[]];
  current: string | undefined;
}

/** A view whose parts each have a URL below its own. */
export function TabbedView({ title, path, tabs, current }: TabbedViewProps): ReactElement {
  const shown = tabs.find(({ name }) => name === current) ?? tabs[0];
  return (
    <>
      <ViewHeading title={title}>
        <div className="tabs">
          {tabs.map((tab) => (
            <a
              key={tab.name}
              className="button"
              href={`#${path}/${tab.name}`}
              aria-current={tab === shown && 'page'}
            >
              {tab.title}
            </a>
          ))}
        </div>
      </ViewHeading>
      <shown.Content />
    </>
  );
}
