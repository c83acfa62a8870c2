import type { Incident } from '@netverdict/proto';

/** With a ping a second, an agent is silent once no heartbeat has come for this long. */
const SILENCE_MS = 6_000;

interface Span {
  fromMs: number;
  toMs: number;
}

/** A time for which the suite kept an agent from the centre, or from running. */
export interface Absence extends Span {
  agent: string;
  /** It lasted so long that an incident must tell of it. */
  mustBeReported: boolean;
}

export interface Silences {
  /** By agent, when JetStream stored each of its heartbeats, in order. */
  heartbeats: Record<string, number[]>;
  absences: Absence[];
  /** A busy machine can starve an agent, which is then silent without the suite's doing. */
  mayStarve: boolean;
  incidents: Incident[];
}

function overlap(a: Span, b: Span): boolean {
  return a.fromMs <= b.toMs && b.fromMs <= a.toMs;
}

/** From the last heartbeat before a moment to the first one after it. */
function gapAround(heartbeats: number[], atMs: number): Span {
  return {
    fromMs: heartbeats.findLast((storedMs) => storedMs <= atMs) ?? 0,
    toMs: heartbeats.find((storedMs) => storedMs > atMs) ?? Number.POSITIVE_INFINITY,
  };
}

/** While the centre stores nobody's heartbeats, a gap is not the agent's. */
function centreListened({ heartbeats }: Silences, { fromMs, toMs }: Span): boolean {
  const heard = Object.values(heartbeats)
    .flat()
    .filter((storedMs) => storedMs > fromMs && storedMs < toMs);
  const seconds = new Set(heard.map((storedMs) => Math.floor(storedMs / 1_000)));
  return seconds.size * 1_000 >= SILENCE_MS;
}

function isSilence(silences: Silences, agent: string, gap: Span): boolean {
  if (gap.toMs - gap.fromMs < SILENCE_MS) return false;
  const wasAbsent = silences.absences.some((each) => each.agent === agent && overlap(each, gap));
  return wasAbsent || (silences.mayStarve && centreListened(silences, gap));
}

function timeOpen({ openedAt, clearedAt }: Incident): Span {
  const toMs = clearedAt ? Date.parse(clearedAt) : Number.POSITIVE_INFINITY;
  return { fromMs: Date.parse(openedAt), toMs };
}

/** Each `agent-silent` has a gap in the stored heartbeats to itself, and no long absence lacks one. */
export function* checkSilences(silences: Silences): Iterable<string> {
  const incidents = silences.incidents.filter(({ cause }) => cause.kind === 'agent-silent');
  const reported = new Set<string>();
  for (const { cause, since, summary } of incidents) {
    const agent = cause.agent ?? '';
    const gap = gapAround(silences.heartbeats[agent] ?? [], Date.parse(since));
    const key = `${agent} ${gap.fromMs}`;
    if (!isSilence(silences, agent, gap)) {
      const seconds = (gap.toMs - gap.fromMs) / 1_000;
      yield `no silence explains "${summary}" since ${since}, in a gap of ${seconds} s`;
    }
    if (reported.has(key)) yield `one silence of ${agent} has a second incident`;
    reported.add(key);
  }
  for (const absence of silences.absences.filter(({ mustBeReported }) => mustBeReported)) {
    const tellsOfIt = (incident: Incident): boolean =>
      incident.cause.agent === absence.agent && overlap(timeOpen(incident), absence);
    if (!incidents.some(tellsOfIt)) yield `the silence of ${absence.agent} has no incident`;
  }
}
