import type { Incident, IncidentEvent, Severity } from '@netverdict/proto';
import type { z } from 'zod';

/** How an incident stood when a receiver last heard of it. */
export interface Standing {
  severity: Severity;
  kind: string;
  site: string;
}

/** One message for one receiver. */
export interface Notification {
  /** The same on every retry, so that a receiver can drop repeats. */
  key: string;
  event: IncidentEvent['event'];
  /** Its lists may be cut short. */
  incident: Incident;
  affectedTotal: number;
  previous?: Standing;
  /** When an attempt reached only some of the receiver's addresses: the rest. */
  unreached?: string[];
}

/** One way of telling people. It only sends; retrying is done for it. */
export interface Channel<Schema extends z.ZodObject> {
  schema: Schema;
  /** Rejects with a `DeliveryError` when it knows more than that a retry may help. */
  send(receiver: z.output<Schema>, notification: Notification, signal: AbortSignal): Promise<void>;
}

export type Failure =
  | { type: 'retry'; afterMs?: number; unreached?: string[] }
  | { type: 'too-large' }
  | { type: 'permanent' };

/** Its message is logged and shown, so it holds no URL or other secret. */
export class DeliveryError extends Error {
  override readonly name = 'DeliveryError';
  readonly failure: Failure;

  constructor(message: string, failure: Failure) {
    super(message);
    this.failure = failure;
  }
}
