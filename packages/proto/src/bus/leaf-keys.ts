import { nkeys } from 'nats';

/** A new secret with which a leaf node signs in to the centre. */
export function createLeafSeed(): string {
  return Buffer.from(nkeys.createUser().getSeed()).toString();
}

/** What the centre is told of it. Throws when `seed` is not one. */
export function publicKeyOfLeaf(seed: string): string {
  return nkeys.fromSeed(Buffer.from(seed)).getPublicKey();
}
