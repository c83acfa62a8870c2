import type { FlowWindow } from './flows.ts';
import type { PingSweep } from './ping.ts';
import type { SnmpPoll, Trap } from './snmp.ts';

/** An agent's sign of life, with its place in the network. */
export interface Heartbeat {
  addresses: { ip: string; prefixLength: number; mac: string }[];
  /** Next hops of the agent's default routes. */
  gateways: string[];
  collectors: { name: string; problem?: string }[];
  /** Batches that the agent had to discard since it started. */
  droppedBatches: number;
  /** How far its clock is behind the managers'. Its times are already corrected by this. */
  clockOffsetMs?: number;
  /** For how long its collectors have been at work. */
  uptimeMs?: number;
  /** What its own ARP table says of its devices: the changes, and now and then all. */
  resolutions?: { ip: string; mac: string }[];
}

/** One thing an agent saw. `timeMs` is Unix time by the agent's clock. */
export type Observation = { timeMs: number } & (
  | { type: 'heartbeat'; heartbeat: Heartbeat }
  | { type: 'ping'; ping: PingSweep }
  | { type: 'snmp'; snmp: SnmpPoll }
  | { type: 'trap'; trap: Trap }
  | { type: 'flows'; flows: FlowWindow }
);
