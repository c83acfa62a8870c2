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
  /** NaN until there have been three replies, and without a reply. */
  jitterMs: number[];
  /** Loss over the last 40 rounds, outages left out. NaN until there are 10. */
  lossPercent?: number[];
  /** Also names the silent addresses of a device that answers on another. */
  errors: PingError[];
  /** Fresh traces to some of `devices`. */
  paths?: PingPath[];
}

/** Why an echo failed, where more is known than silence. */
export interface PingError {
  device: string;
  /** For example `host unreachable`. */
  reason: string;
  /** The router that reported it. */
  from?: string;
  /** Which of the device's addresses, where it has several. */
  address?: string;
}

/** The way to a device, from a trace that reached it. */
export interface PingPath {
  device: string;
  /** Router addresses, nearest first, without the device itself. A silent router is `''`. */
  hops: string[];
}

/** A sweep to add rows to. */
export function emptySweep(): Required<PingSweep> {
  return {
    devices: [],
    sent: [],
    received: [],
    rttMs: [],
    jitterMs: [],
    lossPercent: [],
    errors: [],
    paths: [],
  };
}
