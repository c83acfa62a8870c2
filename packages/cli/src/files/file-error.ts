import { getSystemErrorMap } from 'node:util';
import { InputError } from '@netverdict/proto';

/** Such as `a.yaml: permission denied`, for a file that the user named. */
export function fileError(path: string, error: unknown): InputError {
  const { errno = 0, code, message } = error as NodeJS.ErrnoException;
  const cause = code === 'EISDIR' ? 'a folder, not a file' : getSystemErrorMap().get(errno)?.[1];
  return new InputError(`${path}: ${cause ?? message}`);
}
