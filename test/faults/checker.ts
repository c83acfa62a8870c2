import type { Incident, IncidentEvent } from '@netverdict/proto';
import type { Commit } from './commit-log.ts';
import { checkSilences, type Silences } from './silences.ts';

export interface StoredObservation {
  sequence: number;
  /** `PREFIX-SERIAL`: each life of an agent has a prefix, and counts from 0. */
  id: string;
  partition: string;
  agent: string;
  storedMs: number;
  isHeartbeat: boolean;
}

export interface NetworkFault {
  device: string;
  /** It began and ended while its site was cut off, so nobody should be paged. */
  isLongOver: boolean;
}

export interface Notification extends Pick<IncidentEvent, 'event' | 'incident'> {
  key: string;
}

/** All that a run leaves behind. */
export interface History extends Silences {
  /** The ids that agents were seen to send, up to some moment. */
  sent: string[];
  /** The whole observation stream, read after that moment's backlog was worked off. */
  stored: StoredObservation[];
  commits: Commit[];
  faults: NetworkFault[];
  notifications: Notification[];
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

/** Every batch up to the last that an agent sent is in the stream, once. */
function* checkDelivery({ sent, stored }: History): Iterable<string> {
  const copies = groupBy(stored, ({ id }) => id);
  for (const [id, { length }] of copies) {
    if (length > 1) yield `observation ${id} is stored ${length} times`;
  }
  for (const [prefix, ids] of groupBy(sent, (id) => id.replace(/\d+$/, ''))) {
    const last = ids.reduce((most, id) => Math.max(most, Number(id.slice(prefix.length))), 0);
    for (let serial = 0; serial <= last; serial++) {
      if (!copies.has(`${prefix}${serial}`)) yield `observation ${prefix}${serial} is lost`;
    }
  }
}

/** Each commit counts exactly the observations up to its position, and the last covers all sent. */
function* checkCounts({ sent, stored, commits }: History): Iterable<string> {
  const wasSent = new Set(sent);
  for (const [partition, observations] of groupBy(stored, ({ partition }) => partition)) {
    const countAt = new Map(observations.map(({ sequence }, index) => [sequence, index + 1]));
    countAt.set(0, 0);
    const own = commits.filter((commit) => commit.partition === partition);
    for (const { position, processed } of own) {
      const expected = countAt.get(position);
      if (processed === expected) continue;
      yield `${partition} counts ${processed} observations at ${position}, not ${expected}`;
    }
    const due = observations.findLast(({ id }) => wasSent.has(id))?.sequence ?? 0;
    if ((own.at(-1)?.position ?? 0) < due) yield `${partition} never processed ${due}`;
  }
}

/** Going back applies messages a second time, and a former owner overwrites its successor. */
function* checkOrder({ commits }: History): Iterable<string> {
  for (const own of groupBy(commits, ({ server, partition }) => server + partition).values()) {
    for (const [index, { partition, token, position }] of own.entries()) {
      const before = own[index - 1] ?? { token: 0, position: 0 };
      if (!(token >= before.token)) yield `${partition} was written by a former owner`;
      if (position < before.position) {
        yield `${partition} went back from ${before.position} to ${position}: counted twice`;
      }
    }
  }
}

/** Each fault has one `node-down`, all else is an agent's silence, and nothing stays open. */
function* checkIncidents({ faults, incidents }: History): Iterable<string> {
  const explained = new Set<Incident>();
  for (const { device, isLongOver } of faults) {
    const own = incidents.filter(
      ({ cause }) => cause.kind === 'node-down' && cause.device === device,
    );
    for (const incident of own) explained.add(incident);
    if (own.length > 1 || (own.length === 0 && !isLongOver)) {
      yield `the fault of ${device} has ${own.length} incidents`;
    }
  }
  for (const incident of incidents) {
    const { cause, summary, state, openedAt, affected } = incident;
    if (state === 'open') yield `the incident "${summary}" is still open`;
    if (cause.kind === 'agent-silent') continue;
    if (!explained.has(incident)) yield `no fault explains "${summary}", opened at ${openedAt}`;
    else if (affected.length > 0) yield `"${summary}" claims ${affected.join(', ')} as well`;
  }
}

function* checkNotifications({ faults, notifications }: History): Iterable<string> {
  for (const { device, isLongOver } of faults) {
    const own = notifications.filter(({ incident }) => incident.cause.device === device);
    // The incident may have been put right since, but the wrong verdict has paged somebody.
    const wrong = own.find(({ incident }) => incident.cause.kind !== 'node-down');
    if (wrong) yield `the fault of ${device} was notified as ${wrong.incident.cause.kind}`;
    for (const event of ['opened', 'cleared']) {
      const keys = new Set(own.filter((sent) => sent.event === event).map(({ key }) => key));
      if (keys.size === (isLongOver ? 0 : 1)) continue;
      yield `the fault of ${device} was notified as ${event} under ${keys.size} keys`;
    }
  }
  for (const [key, repeats] of groupBy(notifications, ({ key }) => key)) {
    const meanings = new Set(repeats.map(({ event, incident }) => `${event} ${incident.id}`));
    if (meanings.size > 1) yield `the key ${key} stands for ${meanings.size} notifications`;
  }
}

/** Every way in which a run broke the guarantees, as sentences. */
export function findViolations(history: History): string[] {
  const checks = [
    checkDelivery,
    checkCounts,
    checkOrder,
    checkIncidents,
    checkSilences,
    checkNotifications,
  ];
  return checks.flatMap((check) => [...check(history)]);
}
