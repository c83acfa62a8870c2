import { type ReactElement, type ReactNode, useEffect } from 'react';
import { Signal } from '../live/signal.ts';

/** The name of the view, for the browser's tab. */
export const viewTitle = new Signal('');

export function useViewTitle(title: string): void {
  useEffect(() => viewTitle.set(title), [title]);
}

interface HeadingProps {
  title: string;
  above?: ReactNode;
  below?: ReactNode;
  /** Controls beside the title. */
  children?: ReactNode;
}

export function ViewHeading({ title, above, below, children }: HeadingProps): ReactElement {
  useViewTitle(title);
  return (
    <header className="view-heading spread">
      <div>
        {above && <div className="crumbs">{above}</div>}
        <h1>{title}</h1>
        {below && <div className="meta">{below}</div>}
      </div>
      <div className="row">{children}</div>
    </header>
  );
}

interface SectionProps {
  title: string;
  aside?: ReactNode;
  children: ReactNode;
}

export function Section({ title, aside, children }: SectionProps): ReactElement {
  return (
    <section className="section">
      <div className="spread">
        <h2>{title}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

/** Pairs of name and value. Those without a value are left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactElement {
  const known = Object.entries(facts).filter(([, value]) => value || value === 0);
  return (
    <dl className="facts">
      {known.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
