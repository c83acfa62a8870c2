/**
 * One round of echoes, as columns: entry i of each describes `devices[i]`.
 *
 * The counts include quick retries and all of a device's addresses, so `sent > 0` with
 * `received = 0` is a confirmed failure. `sent = 0` means the agent could not probe: unknown.
 */
export interface PingSweep {
  devices: string[];
  sent: number[];
  received: number[];
  /** NaN without a reply. */
  rttMs: number[];
  /** NaN until there are two replies to compare. */
  jitterMs: number[];
  errors: PingError[];
}

/** Why an echo failed, where more is known than silence. */
export interface PingError {
  device: string;
  /** For example `host unreachable`. */
  reason: string;
  /** The router that reported it. */
  from?: string;
}
