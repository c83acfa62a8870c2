import { createHash } from 'node:crypto';
import {
  type AgentSpec,
  ANY,
  type Assignment,
  type AssignmentReply,
  type AssignmentRequest,
  packJson,
  type Subscription,
  senderOf,
  subjects,
} from '@netverdict/proto';
import type { ManagerContext } from '../api/route-context.ts';
import { suggestion } from '../input/issue-text.ts';
import { assignmentFor } from './assignments.ts';

/** Agents ask every second. */
const ABSENT_AFTER_MS = 4_000;

interface Prepared {
  /** The absent agents that it was made for. */
  absent: string;
  digest: string;
  assignment: Assignment;
}

/** Answers agents that ask what to watch, and hands the polls of one that stops asking to its peers. */
export function serveAssignments({ bus, catalog, settings }: ManagerContext): Subscription {
  const lastAskedMs = new Map<string, number>();
  /** By agent: since when it has asked without a break. A break may have been everyone's. */
  const steadySinceMs = new Map<string, number>();
  const prepared = new Map<string, Prepared>();

  function absentPeers({ name, site }: AgentSpec): string[] {
    const nowMs = performance.now();
    const isQuiet = (agent: string): boolean =>
      nowMs - (lastAskedMs.get(agent) ?? Number.NEGATIVE_INFINITY) > ABSENT_AFTER_MS;
    if (isQuiet(name)) steadySinceMs.set(name, nowMs);
    lastAskedMs.set(name, nowMs);
    const canJudge = nowMs - (steadySinceMs.get(name) ?? nowMs) > ABSENT_AFTER_MS;
    return canJudge
      ? catalog
          .agentsOf(site)
          .map((peer) => peer.name)
          .filter(isQuiet)
      : [];
  }

  function prepare(agent: AgentSpec): Prepared {
    const absent = absentPeers(agent);
    const known = prepared.get(agent.name);
    if (known?.absent === JSON.stringify(absent)) return known;
    const assignment = assignmentFor(agent, catalog, new Set(absent), settings.collectors);
    const digest = createHash('sha256').update(JSON.stringify(assignment)).digest('base64url');
    const fresh = { absent: JSON.stringify(absent), digest, assignment };
    prepared.set(agent.name, fresh);
    return fresh;
  }

  function reply(name: string, request: AssignmentRequest): AssignmentReply {
    const agent = catalog.agents.get(name);
    if (agent === undefined) {
      const hint = suggestion(name, [...catalog.agents.keys()]);
      return { error: `the manager's configuration has no agent "${name}"${hint}` };
    }
    const { digest, assignment } = prepare(agent);
    return {
      digest,
      assignment: request.digest === digest ? undefined : assignment,
      nowMs: Date.now(),
    };
  }

  return bus.subscribe(subjects.assignment(ANY), ({ subject, data }) =>
    packJson(reply(senderOf(subject), JSON.parse(new TextDecoder().decode(data)))),
  );
}
