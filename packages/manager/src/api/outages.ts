import type { ManagerContext } from './route-context.ts';

/** What a Redis says, or ioredis says of it, while it is connected but does not serve. */
const NOT_SERVING = /^(Command timed out|READONLY|LOADING|MASTERDOWN|NOREPLICAS)\b/;

/**
 * The outage that made a request fail, if there is one. The manager itself notices a lost Redis
 * only when its lease is due, which is later than the requests in flight do.
 */
export function outageBehind(error: Error, context: ManagerContext): string | undefined {
  if (context.redis.status !== 'ready') return 'Redis cannot be reached';
  if (NOT_SERVING.test(error.message)) return 'Redis does not serve requests';
  return context.problems()[0];
}
