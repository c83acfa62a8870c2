import type { Cause } from '@netverdict/proto';
import type { Verdict } from '../pipeline/verdict.ts';
import type { State, StateMap } from '../store/state.ts';

export const OPEN_FAULTS_MAP = 'reachability.open';

/** A fault that has been reported. Nodes are kept by id, since the graph is built anew. */
export interface OpenFault {
  verdict: Verdict;
  rootId?: string;
  /** If one of these is out of reach, another fault may hide or explain this one. */
  anchorIds: string[];
  memberIds: string[];
}

/** A fault, or a change to one, that is waiting to be confirmed. */
export interface Suspicion {
  firstMs: number;
  /** How often fresh polls were asked for. */
  asks: number;
  /** What to count towards flapping, should it end unconfirmed. */
  blip?: { key: string; site: string; cause: Cause; sinceMs: number; lostId?: string };
}

/** Nodes whose cause has cleared, and which get time to come back. */
export interface Convalescence {
  ids: string[];
  untilMs: number;
}

export interface SiteClock {
  /** When its first symptom arrived. */
  startedMs: number;
  /** When a device was last lost or came back. */
  changedMs: number;
  /** Old observations are still arriving, so what they show may be long over. */
  backlogUntilMs: number;
}

/** What reachability has said, and what it is waiting for. */
export interface Ledger {
  open: StateMap<OpenFault>;
  suspicions: StateMap<Suspicion>;
  convalescence: StateMap<Convalescence>;
  sites: StateMap<SiteClock>;
}

export function openLedger(state: State): Ledger {
  return {
    open: state.hot(OPEN_FAULTS_MAP),
    suspicions: state.hot('reachability.suspicions'),
    convalescence: state.hot('reachability.convalescence'),
    sites: state.hot('reachability.sites'),
  };
}
