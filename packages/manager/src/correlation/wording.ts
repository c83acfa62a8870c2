import type { Cause } from '@netverdict/proto';
import type { Verdict } from '../pipeline/verdict.ts';
import { endAt, endOpposite, type GraphNode, type Link, type LinkEnd } from '../topology/graph.ts';
import { evidenceFor } from './evidence.ts';
import type { Fault, FaultKind } from './fault.ts';
import { countDevices, listNames, nameEnd, unreachableBehind } from './phrases.ts';
import type { Scene } from './scene.ts';

const MAX_ALTERNATIVES = 8;

type Words = Pick<Verdict, 'severity' | 'summary' | 'advice' | 'alternatives' | 'supporting'>;
type Wording = (scene: Scene, fault: Fault, affected: string[]) => Words;

function portOf(end: LinkEnd): { device: string; interface?: string } {
  return {
    device: end.node.name,
    ...(end.interface !== undefined && { interface: end.interface }),
  };
}

function linkCause(kind: FaultKind, near: LinkEnd, far: LinkEnd): Cause {
  return { kind, ...portOf(near), ...(far.node.kind === 'device' && { peer: portOf(far) }) };
}

/** The end that answers, and the other. */
function endsOf({ root, at, links }: Fault): [near: LinkEnd, far: LinkEnd] {
  const link = links[0] as Link;
  const near = root ? endOpposite(link, root) : endAt(link, at);
  const far = endOpposite(link, near.node);
  return near.node.kind === 'device' ? [near, far] : [far, near];
}

export function causeOf(fault: Fault): Cause {
  const { kind, at, lostBy = [] } = fault;
  if (kind === 'link-down') return linkCause(kind, ...endsOf(fault));
  const place = { [at.kind]: at.name };
  return { kind, ...place, ...(kind === 'path-fault' && { agent: lostBy[0] }) };
}

/** The links into the root, as causes, where no poll shows that they are up. */
function linkAlternatives(scene: Scene, { at, links }: Fault): Cause[] {
  const ends = links.map((link) => ({ link, near: endOpposite(link, at) }));
  const mayBeDown = ({ link, near }: (typeof ends)[number]): boolean => {
    if (near.node.kind !== 'device') return false;
    const isWatched =
      near.interface !== undefined && scene.status(near.node)?.snmp?.status === 'ok';
    return scene.isDown(link) || (!isWatched && links.length === 1);
  };
  if (!ends.every(mayBeDown)) return [];
  return ends.map(({ link, near }) => linkCause('link-down', near, endAt(link, at)));
}

function upstreamOf({ at, links }: Fault): string {
  return listNames([...new Set(links.map((link) => nameEnd(endOpposite(link, at))))]);
}

const nodeDown = (scene: Scene, fault: Fault, affected: string[]): Words => {
  const { at, links, rivals = [] } = fault;
  const rivalCauses = rivals.map((node): Cause => ({ kind: 'node-down', device: node.name }));
  const linkCauses = linkAlternatives(scene, fault);
  const advice = [`Check the power and the console of ${at.name}.`];
  if (links.length > 1 && linkCauses.length > 0) {
    advice.push('All its links went down together, as they would if they share a cut duct.');
  } else if (linkCauses.length > 0) {
    advice.push(
      `Its link to ${upstreamOf(fault)} may have failed instead: no poll shows that port.`,
    );
  } else if (links.length > 0) {
    advice.push(`The way is clear as far as ${upstreamOf(fault)}.`);
  }
  if (rivals.length > 0) {
    const names = listNames(rivals.map(({ name }) => name));
    advice.push(`Which comes first on the way is unknown, so also suspect ${names}.`);
  }
  if (scene.status(at)?.everAnswered === false) {
    advice.push('It has never answered, so check its address too.');
  }
  return {
    severity: 'critical',
    summary: `${at.name} is down${unreachableBehind(affected.length)}`,
    advice: advice.join(' '),
    alternatives: [...linkCauses, ...rivalCauses],
  };
};

function redundancyLost(scene: Scene, link: Link, near: LinkEnd, far: LinkEnd): string {
  if (!scene.hasDetour(link)) return '; no other path between them is known';
  const isMember = (other: Link): boolean => endAt(other, near.node).aggregate === near.aggregate;
  const members = near.aggregate === undefined ? [] : near.node.links.filter(isMember);
  const working = members.filter((member) => !scene.isDown(member)).length;
  if (working === 0) return `; redundancy is lost, but ${far.node.name} is still reachable`;
  return `; redundancy is lost: ${near.aggregate} runs on ${working} of ${members.length} links`;
}

const linkDown = (scene: Scene, fault: Fault, affected: string[]): Words => {
  const [near, far] = endsOf(fault);
  const link = fault.links[0] as Link;
  const shut = scene.downEnds(link).find(({ port }) => port.state === 'disabled')?.end;
  const what = `The link from ${nameEnd(near)} to ${nameEnd(far)} is down`;
  const check = shut
    ? `${nameEnd(shut)} was shut down by an operator.`
    : `Check the cable and the optics at ${nameEnd(near)}.`;
  if (affected.length === 0) {
    return {
      severity: shut ? 'warning' : 'major',
      summary: what + redundancyLost(scene, link, near, far),
      advice: `${check} If the link is retired, shut down both its ports.`,
      ...(shut && fault.regions.length === 0 && { supporting: true }),
    };
  }
  const mayBeDead = !shut && far.node.kind === 'device' && scene.answers(far.node) !== true;
  const viewpoint = fault.lostBy ? ` from agent ${listNames(fault.lostBy)}` : '';
  return {
    severity: fault.lostBy ? 'major' : 'critical',
    summary: what + unreachableBehind(affected.length) + viewpoint,
    advice: mayBeDead ? `${check} A loss of power at ${far.node.name} would look the same.` : check,
    alternatives: mayBeDead ? [{ kind: 'node-down', device: far.node.name }] : [],
  };
};

const segmentDown = (scene: Scene, fault: Fault, affected: string[]): Words => ({
  severity: 'critical',
  summary: `Nothing answers behind ${fault.at.name}; ${countDevices(affected.length)} lost at once`,
  advice:
    `Look for an unmonitored switch or router past ${upstreamOf(fault)}, ` +
    'or for a power failure that these devices share.',
  alternatives: linkAlternatives(scene, fault),
});

const pathFault = (scene: Scene, fault: Fault, affected: string[]): Words => {
  const { at, links, lostBy = [] } = fault;
  const agents = `${lostBy.length > 1 ? 'Agents' : 'Agent'} ${listNames(lostBy)}`;
  if (at.kind === 'agent') {
    return {
      severity: 'critical',
      summary: `${agents} reaches none of its ${affected.length} devices`,
      advice: "Check the agent's own connection and its gateway.",
    };
  }
  const more = affected.length > 0 ? ` and ${countDevices(affected.length)} more` : '';
  const where = links.length > 0 ? `between ${upstreamOf(fault)} and ${at.name}` : 'on the way';
  return {
    severity: 'major',
    summary: `${agents} cannot reach ${at.name}${more}, which another agent still reaches`,
    advice: `Check routes, filters and the link ${where}.`,
    alternatives: linkAlternatives(scene, fault),
  };
};

const snmpAgentDown = (scene: Scene, { at }: Fault): Words => {
  const status = scene.status(at)?.snmp?.status;
  if (status === 'refused') {
    return {
      severity: 'minor',
      summary: `${at.name} is up but refuses the SNMP credentials`,
      advice: `Compare the user, keys and access rights on ${at.name} with the configuration.`,
    };
  }
  const isGarbled = status === 'undecodable';
  return {
    severity: 'minor',
    summary: `${at.name} is up but ${isGarbled ? 'garbles its' : 'gives no'} SNMP answers`,
    advice: isGarbled
      ? `Restart or update the SNMP agent of ${at.name}.`
      : `The SNMP agent of ${at.name} has stopped or is filtered, or the community is wrong.`,
  };
};

const agentSilent = (_scene: Scene, { at }: Fault, affected: string[]): Words => ({
  severity: affected.length > 0 ? 'major' : 'minor',
  summary:
    affected.length > 0
      ? `Agent ${at.name} is silent; the state of ${countDevices(affected.length)} is unknown`
      : `Agent ${at.name} is silent`,
  advice: `Check that agent ${at.name} runs, and that its host can reach the NATS server.`,
});

const WORDINGS: Record<FaultKind, Wording> = {
  'node-down': nodeDown,
  'link-down': linkDown,
  'segment-down': segmentDown,
  'path-fault': pathFault,
  'snmp-agent-down': snmpAgentDown,
  'agent-silent': agentSilent,
};

/** Puts a fault into words. `members` are the nodes that it is held to explain. */
export function toVerdict(scene: Scene, fault: Fault, members: GraphNode[]): Verdict {
  const { key, kind, at, sinceMs } = fault;
  const cause = causeOf(fault);
  const affected = members
    .filter((node) => node.kind === 'device' && node.name !== cause.device)
    .map((node) => node.name)
    .sort();
  const { alternatives = [], ...words } = WORDINGS[kind](scene, fault, affected);
  const snmp = scene.status(at)?.snmp;
  const restsOnPolls = kind === 'snmp-agent-down' || (kind === 'link-down' && !fault.root);
  const pollsStopped =
    snmp !== undefined &&
    (scene.sight.isSilent(snmp.agent) ||
      snmp.status === 'local-error' ||
      (kind === 'link-down' && snmp.failing));
  return {
    key,
    site: at.site,
    cause,
    ...words,
    alternatives: alternatives.slice(0, MAX_ALTERNATIVES),
    affected,
    evidence: evidenceFor(scene, fault, members, affected),
    sinceMs,
    clearAfterMs: kind === 'link-down' ? scene.timing.linkClearAfterMs : scene.timing.clearAfterMs,
    ...(restsOnPolls && pollsStopped && { stale: true }),
  };
}
