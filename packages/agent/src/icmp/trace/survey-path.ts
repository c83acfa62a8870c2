import type { Endpoint } from '../endpoint.ts';
import { resolveEndpoint } from '../host-names.ts';
import { askLinkState } from '../link-state/ask.ts';
import { openEchoSocket, openRawSocket } from '../socket/open.ts';
import type { LinkRecord } from '../wire/link-state.ts';
import type { InterfaceStatus } from '../wire/probe.ts';
import { probeInterface } from './probe-interface.ts';
import { type TracedHop, type TracedPath, tracePath } from './trace-path.ts';

export interface SurveyRequest {
  maxHops: number;
  timeoutMs: number;
  askLinkState: boolean;
  /** Interfaces of the destination to ask about with PROBE: names, indexes or addresses. */
  probes: string[];
}

export interface SurveyedHop extends TracedHop {
  linkState: LinkRecord | undefined;
}

export interface PathSurvey extends TracedPath {
  ip: string;
  hops: SurveyedHop[];
  probes: ({ interface: string } & InterfaceStatus)[];
  /** Why link state could not be asked for. */
  linkStateProblem?: string;
}

const ATTEMPTS = 3;
/** An agent looks for requests every 50 ms, and may be busy. */
const RESPONDER_DELAY_MS = 500;

function askHops(to: Endpoint, path: TracedPath): Promise<Map<number, LinkRecord>> {
  const slowestMs = Math.max(0, ...path.hops.map(({ rttMs }) => rttMs ?? 0));
  return askLinkState(to, path.hops.length, slowestMs + RESPONDER_DELAY_MS, openRawSocket);
}

/** A trace, with all that ICMP itself can tell about the ports along it. */
export async function surveyPath(address: string, request: SurveyRequest): Promise<PathSurvey> {
  const to = await resolveEndpoint(address);
  const path = await tracePath(to, { ...request, attempts: ATTEMPTS }, openEchoSocket);
  const survey: PathSurvey = { ...path, ip: to.ip, hops: [], probes: [] };
  let records = new Map<number, LinkRecord>();
  try {
    if (request.askLinkState) records = await askHops(to, path);
  } catch (error) {
    survey.linkStateProblem = (error as Error).message;
  }
  survey.hops = path.hops.map((hop) => ({ ...hop, linkState: records.get(hop.ttl) }));
  for (const selector of request.probes) {
    const status = await probeInterface(to, selector, request.timeoutMs, openEchoSocket);
    survey.probes.push({ interface: selector, ...status });
  }
  return survey;
}
