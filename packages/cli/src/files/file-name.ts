import { createHash } from 'node:crypto';
import { toToken } from '@netverdict/proto';

/** Readable where the name is plain, and never too long for a file system. */
export function fileNameFor(name: string): string {
  const token = toToken(name);
  return token.length <= 128 ? token : createHash('sha256').update(name).digest('hex');
}
