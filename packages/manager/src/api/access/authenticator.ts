import { createHash, timingSafeEqual } from 'node:crypto';
import { ApiError } from '../route-context.ts';
import type { User } from './settings.ts';

const FAILURES_PER_MINUTE = 30;
const MAX_ADDRESSES_TRACKED = 10_000;
const MINUTE_MS = 60_000;

function isSameText(a: string, b: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}

function findUser(authorization: string, users: readonly User[]): User | undefined {
  const [, scheme = '', value = ''] = /^(\w+) +(.+)$/.exec(authorization) ?? [];
  if (scheme.toLowerCase() === 'bearer')
    return users.find(({ token }) => isSameText(token.reveal(), value));
  if (scheme.toLowerCase() !== 'basic') return undefined;
  const login = Buffer.from(value, 'base64').toString();
  return users.find(({ name, token }) => isSameText(`${name}:${token.reveal()}`, login));
}

/** Checks Basic and Bearer credentials, and slows down guessing. */
export class Authenticator {
  readonly #failures = new Map<string, number>();
  #minuteEndsMs = 0;

  /** Throws unless `authorization` names one of `users`. */
  authenticate(authorization: string | undefined, address: string, users: readonly User[]): User {
    if (authorization === undefined) throw new ApiError(401, 'credentials are needed');
    if (performance.now() > this.#minuteEndsMs || this.#failures.size > MAX_ADDRESSES_TRACKED) {
      this.#failures.clear();
      this.#minuteEndsMs = performance.now() + MINUTE_MS;
    }
    const failures = this.#failures.get(address) ?? 0;
    if (failures >= FAILURES_PER_MINUTE)
      throw new ApiError(429, 'too many wrong credentials; wait a minute');
    const user = findUser(authorization, users);
    if (user !== undefined) return user;
    this.#failures.set(address, failures + 1);
    throw new ApiError(401, 'wrong credentials');
  }
}
