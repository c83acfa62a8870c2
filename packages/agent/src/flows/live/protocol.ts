import type { Capture } from '@netverdict/proto';
import type { WindowReport } from '../count/traffic.ts';
import type { FlowOptions } from '../options.ts';

/** What a capture process is started with, as JSON on its standard input. */
export interface CaptureJob {
  /** The interfaces of one segment. */
  captures: Capture[];
  windowMs: number;
  top: number;
  options: FlowOptions;
}

/** What it writes to its standard output, one JSON value a line. It ends after a problem. */
export type CaptureMessage = { report: WindowReport } | { problem: string };
