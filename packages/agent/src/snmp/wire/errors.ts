import type { PollStatus } from '@netverdict/proto';

/**
 * Beyond the statuses of a poll: `too-big`, `no-such-name` and `agent-error` are error replies to
 * one request, and `overrun` means that the time for the whole job ran out.
 */
export type Failure =
  Exclude<PollStatus, 'ok'> | 'too-big' | 'no-such-name' | 'agent-error' | 'overrun';

/** A failed request. Its message never holds a secret. */
export class SnmpError extends Error {
  override readonly name = 'SnmpError';
  readonly failure: Failure;
  /** The requested object that the device blames. */
  readonly oid: string | undefined;

  constructor(failure: Failure, message: string, oid?: string) {
    super(message);
    this.failure = failure;
    this.oid = oid;
  }

  get status(): PollStatus {
    const { failure } = this;
    if (failure === 'timeout' || failure === 'undecodable' || failure === 'local-error') {
      return failure;
    }
    return failure === 'overrun' ? 'local-error' : 'refused';
  }
}

/** Lets anything but a failed request go on up: that would be a bug. */
export function asSnmpError(error: unknown): SnmpError {
  if (error instanceof SnmpError) return error;
  throw error;
}
