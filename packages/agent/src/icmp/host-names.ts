import { lookup } from 'node:dns/promises';
import pLimit from 'p-limit';
import { type Endpoint, parseEndpoint } from './endpoint.ts';

/** Gives a name's addresses, best first, or rejects. */
export type LookUpName = (name: string) => Promise<string[]>;

/** The system's resolver blocks one of Node's four worker threads, which files need too. */
const limitLookups = pLimit(2);

export const lookUpName: LookUpName = (name) =>
  limitLookups(async () => (await lookup(name, { all: true })).map(({ address }) => address));

/** Stays with `current` while the name still has it, so that rotating answers change nothing. */
export async function resolveEndpoint(
  address: string,
  lookUp: LookUpName = lookUpName,
  current?: Endpoint,
): Promise<Endpoint> {
  const literal = parseEndpoint(address);
  if (literal !== undefined) return literal;
  const found = await lookUp(address).catch((cause: NodeJS.ErrnoException) => {
    throw new Error(`the name does not resolve (${cause.code ?? cause.message})`, { cause });
  });
  const endpoints = found.flatMap((text) => parseEndpoint(text) ?? []);
  if (current !== undefined && endpoints.some(({ ip }) => ip === current.ip)) return current;
  // A name often has an IPv6 address that the path to it does not carry.
  const chosen = endpoints.find(({ family }) => family === 4) ?? endpoints[0];
  if (chosen === undefined) throw new Error('the name has no address');
  return chosen;
}
