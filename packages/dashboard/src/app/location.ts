import { useMemo, useSyncExternalStore } from 'react';
import { type Query, withQuery } from '../api/client.ts';
import { Signal } from '../live/signal.ts';

// The whole address of a view, with its query, is in the hash: `#/devices/core?range=24h`.

/** One listener tells all components at once, so that no view sees the query of the next. */
const hash = new Signal(location.hash);
addEventListener('hashchange', () => hash.set(location.hash));

function currentPath(): string {
  return hash.get().slice(1).replace(/\?.*/s, '') || '/';
}

function currentSearch(): string {
  return /\?(.*)/s.exec(hash.get())?.[1] ?? '';
}

export function usePath(): string {
  return useSyncExternalStore(hash.subscribe, currentPath);
}

export function navigate(href: string): void {
  location.hash = href;
}

/** The router decodes paths once. Escaping them again keeps `/` and `%` in names intact. */
export function useRouterLocation(): [string, typeof navigate] {
  return [usePath().replaceAll('%', '%25'), navigate];
}

export function decodeName(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** Changes the view's query without adding to the browser's history. Paging starts over. */
export function setParams(changes: Query): void {
  const current = Object.fromEntries(new URLSearchParams(currentSearch()));
  const query = { ...current, offset: undefined, ...changes };
  history.replaceState(null, '', withQuery(`#${currentPath()}`, query));
  hash.set(location.hash);
}

export function useQueryParams(): Record<string, string | undefined> {
  const search = useSyncExternalStore(hash.subscribe, currentSearch);
  return useMemo(() => Object.fromEntries(new URLSearchParams(search)), [search]);
}

export function incidentHref(id: string): string {
  return `#/incidents/${encodeURIComponent(id)}`;
}

export function deviceHref(name: string, port?: string): string {
  const device = `#/devices/${encodeURIComponent(name)}`;
  return port === undefined ? device : `${device}/interfaces/${encodeURIComponent(port)}`;
}

export function segmentHref(name: string): string {
  return `#/segments/${encodeURIComponent(name)}`;
}
