import { type ReactElement, useEffect, useState } from 'react';
import { useSession } from '../api/queries.ts';
import { connection, openIncidents } from '../live/feed.ts';
import { useSignal } from '../live/signal.ts';
import { Icon, IconButton } from '../ui/icon.tsx';
import { viewTitle } from '../ui/layout.tsx';
import { toneOf } from '../ui/state.tsx';
import { ConnectionState } from './banners.tsx';
import { Help } from './help.tsx';
import { navigate, usePath } from './location.ts';
import { SECTIONS } from './sections.ts';
import { useShortcuts } from './shortcuts.ts';
import { toggleTheme } from './theme.ts';

const JUMPS = Object.fromEntries(
  SECTIONS.map(({ key, path }) => [`g ${key}`, (): void => navigate(path)]),
);

function focusFilter(): void {
  document.querySelector<HTMLElement>('main input[type=search]')?.focus();
}

function find(): void {
  if (location.hash.startsWith('#/search')) focusFilter();
  else navigate('/search');
}

function useDocumentTitle(openCount: number): void {
  const title = useSignal(viewTitle);
  const isLost = useSignal(connection).state === 'lost';
  useEffect(() => {
    const count = openCount > 0 ? `(${openCount}) ` : '';
    document.title = `${isLost ? '(offline) ' : count}${title} · Netverdict`;
  }, [title, isLost, openCount]);
}

function Navigation(): ReactElement {
  const current = usePath().replace(/^\/$/, '/incidents');
  const open = useSignal(openIncidents) ?? [];
  useDocumentTitle(open.length);
  return (
    <nav aria-label="Views">
      {SECTIONS.map(({ title, path, icon }) => (
        <a key={path} href={`#${path}`} aria-current={current.startsWith(path) && 'page'}>
          <Icon name={icon} />
          {title}
          {path === '/incidents' && open[0] && (
            <span className="count" data-tone={toneOf(open[0].severity)}>
              {open.length}
            </span>
          )}
        </a>
      ))}
    </nav>
  );
}

export function TopBar(): ReactElement {
  const [showsHelp, setShowsHelp] = useState(false);
  const session = useSession();
  useShortcuts({
    ...JUMPS,
    '?': () => setShowsHelp(true),
    t: toggleTheme,
    f: focusFilter,
    '/': find,
  });
  return (
    <div className="top-bar">
      <a className="brand" href="#/">
        <img src="favicon.svg" alt="" />
        <span>Netverdict</span>
      </a>
      <Navigation />
      {session?.role === 'viewer' && <span className="tag">Read only</span>}
      <a className="button find" href="#/search" aria-label="Find a device or address">
        <Icon name="search" />
        <span>Find a device or address</span>
      </a>
      <ConnectionState />
      <IconButton icon="contrast" label="Switch between light and dark" onClick={toggleTheme} />
      <IconButton
        icon="question"
        label="Keyboard shortcuts"
        onClick={(): void => setShowsHelp(true)}
      />
      {showsHelp && <Help onClose={(): void => setShowsHelp(false)} />}
    </div>
  );
}
