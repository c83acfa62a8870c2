import type { PollStatus } from '@netverdict/proto';
import snmp from 'net-snmp';
import type { LibraryError } from './library.ts';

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

const ACCESS_ERRORS: number[] = [snmp.ErrorStatus.AuthorizationError, snmp.ErrorStatus.NoAccess];
const SECURITY_ERRORS = ['EAuthFailure', 'ENotInTimeWindow', 'EUnexpectedReport'];
const USM_REPORT = /^(Unsupported Security|Not In Time|Unknown User|Unknown Engine|Wrong Digest)/;

/** The library's own messages can quote the community, so only known-safe ones are passed on. */
export function explain(error: LibraryError, wasGarbled: boolean): SnmpError {
  if (error.name === 'RequestTimedOutError') {
    if (wasGarbled) return new SnmpError('undecodable', 'the reply is malformed');
    return new SnmpError('timeout', 'no reply');
  }
  if (error.name === 'RequestFailedError') {
    const [status = '', oid] = error.message.split(': ');
    if (error.status === snmp.ErrorStatus.TooBig) return new SnmpError('too-big', status);
    if (ACCESS_ERRORS.includes(error.status ?? 0)) return new SnmpError('refused', 'access denied');
    const isAbsent = error.status === snmp.ErrorStatus.NoSuchName;
    return new SnmpError(isAbsent ? 'no-such-name' : 'agent-error', `error ${status}`, oid);
  }
  if (SECURITY_ERRORS.includes(snmp.ResponseInvalidCode[error.code ?? 0] ?? '')) {
    const reason = USM_REPORT.test(error.message) ? error.message : 'authentication failed';
    return new SnmpError('refused', `credentials refused: ${reason.toLowerCase()}`);
  }
  return new SnmpError('undecodable', 'the reply does not fit the request');
}

/** The agent has reported that a request bore the wrong time. */
export function isOutOfTime({ failure, message }: SnmpError): boolean {
  return failure === 'refused' && message.includes('not in time window');
}
