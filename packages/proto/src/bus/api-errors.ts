import type { NatsError } from 'nats';

/** JetStream's own error codes. */
export const API_ERRORS = {
  noSuitablePeers: 10005,
  temporarilyUnavailable: 10008,
  noMessageFound: 10037,
  streamNameInUse: 10058,
  streamNotFound: 10059,
} as const;

export function apiCode(error: unknown): number | undefined {
  return (error as NatsError).api_error?.err_code;
}
