import type { DeviceFacts, Heartbeat, PollStatus, Trap } from '@netverdict/proto';
import type { Route } from '../topology/knowledge.ts';

/** `disabled` is down because an operator said so. */
export type PortState = 'up' | 'down' | 'disabled';

/** How the polls of a device fare. */
export interface SnmpCondition {
  status: PollStatus;
  problem?: string;
  quirks: string[];
  /** Several polls in a row failed although the device could be reached. */
  failing: boolean;
  /** It answers polls while its pings go unanswered, so it is up. */
  answersWithoutPing: boolean;
}

/** A manager has found that no observation can be stored just now. */
export interface IntakeStalled {
  type: 'intake-stalled';
}

export type NetworkSymptom = ObservedSymptom | IntakeStalled;

/** What the evaluating stage tells topology and reachability. `timeMs` is when it was observed. */
export type ObservedSymptom = { agent: string; timeMs: number } & (
  | {
      type: 'reachability';
      device: string;
      /** Null when the agent cannot tell. */
      reachable: boolean | null;
      /** An ICMP error, and the router that sent it. */
      error?: { reason: string; from?: string };
    }
  | { type: 'snmp-condition'; device: string; condition: SnmpCondition }
  | {
      type: 'ports';
      device: string;
      source: 'snmp' | 'trap';
      /** All the ports that are not up. */
      notUp: [port: string, state: PortState][];
    }
  | { type: 'facts'; device: string; facts: DeviceFacts }
  | { type: 'route'; route: Route }
  | { type: 'trap'; trap: Trap }
  | { type: 'heartbeat'; heartbeat: Heartbeat }
);
