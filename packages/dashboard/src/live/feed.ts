import type { IncidentBrief } from '@netverdict/manager';
import type { IncidentEvent } from '@netverdict/proto';
import { apiUrl, request, withQuery } from '../api/client.ts';
import { queryClient } from '../api/queries.ts';
import { IncidentBook } from './incident-book.ts';
import { Signal } from './signal.ts';

/** The manager speaks every 5 s. */
const SILENCE_LIMIT_MS = 12_000;
const RETRY_MS = 2_000;
/** A storm of events is drawn this often. The first one is drawn at once. */
const REDRAW_MS = 100;
const RESYNC_MS = 300_000;
const HIDDEN_POLL_MS = 20_000;

export interface IncidentPage {
  incidents: IncidentBrief[];
  total: number;
}

export type Connection =
  { state: 'connecting' | 'live' } | { state: 'lost'; lastHeardMs: number | undefined };

export const connection = new Signal<Connection>({ state: 'connecting' });
/** Worst first. Undefined until the first snapshot has arrived. */
export const openIncidents = new Signal<IncidentBrief[] | undefined>(undefined);
export const incidentBook = new IncidentBook();

let lastHeardMs: number | undefined;
let redraw: 'idle' | 'resting' | 'due' = 'idle';
let endAttempt: (() => void) | undefined;

function publish(): void {
  if (redraw !== 'idle') {
    redraw = 'due';
    return;
  }
  redraw = 'resting';
  openIncidents.set(incidentBook.open());
  setTimeout(() => {
    const isDue = redraw === 'due';
    redraw = 'idle';
    if (isDue) publish();
  }, REDRAW_MS);
}

/** Takes in a revision of an incident, from an event or from the reply to an action. */
export function acceptIncident(incident: IncidentBrief): void {
  incidentBook.apply(incident);
  if (openIncidents.get()) publish();
}

async function readOpenIncidents(): Promise<IncidentBrief[]> {
  let all: IncidentBrief[] = [];
  for (;;) {
    const path = withQuery('/incident-briefs', { offset: all.length });
    const { incidents, total } = await request<IncidentPage>('GET', path);
    all = all.concat(incidents);
    if (all.length >= total || incidents.length === 0) return all;
  }
}

/** One connection, from its start until it fails or another replaces it. */
function connect(): void {
  endAttempt?.();
  // Browsers allow six connections to a host, so hidden tabs poll and hold none.
  const events = document.hidden ? undefined : new EventSource(apiUrl('/events'));
  let isOver = false;
  let watchdog: number | undefined;
  let next: number | undefined;

  function end(): void {
    isOver = true;
    events?.close();
    clearTimeout(watchdog);
    clearTimeout(next);
  }

  function fail(): void {
    if (isOver) return;
    end();
    connection.set({ state: 'lost', lastHeardMs });
    next = window.setTimeout(connect, RETRY_MS);
  }

  function expectMore(): void {
    if (connection.get().state === 'live') lastHeardMs = Date.now();
    clearTimeout(watchdog);
    watchdog = window.setTimeout(fail, SILENCE_LIMIT_MS);
  }

  async function catchUp(): Promise<void> {
    incidentBook.beginSnapshot();
    const open = await readOpenIncidents().catch(fail);
    if (isOver || !open) return;
    incidentBook.endSnapshot(open);
    publish();
    if (connection.get().state === 'lost') void queryClient.invalidateQueries();
    lastHeardMs = Date.now();
    connection.set({ state: 'live' });
    next = window.setTimeout(catchUp, events ? RESYNC_MS : HIDDEN_POLL_MS);
  }

  endAttempt = end;
  if (!events) {
    void catchUp();
    return;
  }
  watchdog = window.setTimeout(fail, SILENCE_LIMIT_MS);
  events.addEventListener('open', catchUp);
  events.addEventListener('error', fail);
  events.addEventListener('alive', expectMore);
  events.addEventListener('incident', ({ data }) => {
    expectMore();
    acceptIncident((JSON.parse(data) as IncidentEvent).incident);
  });
}

/** Keeps `openIncidents` and `connection` current for as long as the page is open. */
export function startFeed(): void {
  document.addEventListener('visibilitychange', connect);
  connect();
}
