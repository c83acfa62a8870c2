export interface Intervals {
  pingMs: number;
  snmpMs: number;
  flowsMs: number;
}

export const DEFAULT_INTERVALS: Intervals = { pingMs: 5_000, snmpMs: 60_000, flowsMs: 5_000 };

export interface Device {
  /** Unique over all sites. */
  name: string;
  site: string;
  /** IP addresses or host names, at least one. SNMP goes to the first. */
  addresses: string[];
  /** The name of a credential, which only agents resolve. Absent for a ping-only device. */
  snmp?: string;
  /** In an assignment, in place of `snmp` when another agent polls: its traps still count. */
  trapCredential?: string;
  snmpPort?: number;
  /** Port speeds in bit/s by port name, where the device's own figure is wrong. */
  speeds?: Record<string, number>;
  labels: Record<string, string>;
}

export interface Capture {
  interface: string;
  segment: string;
  /** A BPF expression. */
  filter?: string;
}

/** A UDP port on which NetFlow, IPFIX or sFlow arrives for one segment. */
export interface FlowExport {
  listen: ListenAddress;
  segment: string;
}

export interface ListenAddress {
  host: string;
  port: number;
}

export interface AgentSpec {
  name: string;
  site: string;
  capture: Capture[];
  flowExport: FlowExport[];
  /** Where SNMP traps and informs are received. */
  traps?: ListenAddress;
}

export interface SiteCalendar {
  /** An IANA name, such as `Europe/Prague`. */
  timeZone: string;
  /** Local dates as `YYYY-MM-DD`. */
  holidays: string[];
}

export interface Inventory {
  sites?: Record<string, SiteCalendar>;
  agents: AgentSpec[];
  devices: Device[];
  intervals: Intervals;
}

/** An agent's share of the inventory. It holds no secret. */
export interface Assignment {
  formatVersion: number;
  agent: AgentSpec;
  intervals: Intervals;
  /** Devices to ping. Those with `snmp` are polled as well. */
  devices: Device[];
  /** The `collectors` section of the configuration, which each collector reads its part of. */
  collectors: Record<string, unknown>;
}

/** An agent's regular request to the managers, as JSON. */
export interface AssignmentRequest {
  /** The digest of the assignment it holds. */
  digest?: string;
}

export type AssignmentReply =
  | {
      digest: string;
      /** Left out when the agent already holds it. */
      assignment?: Assignment;
      /** The manager's clock, by which the agent corrects its own. */
      nowMs: number;
    }
  | { error: string };
