import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createLeafSeed, InputError, publicKeyOfLeaf } from '@netverdict/proto';
import { readText } from '../../files/read-text.ts';
import { type Login, MAX_SECRET_FILE_BYTES, readLogin } from './login.ts';

const PASSWORD_BYTES = 24;

export interface LeafKey {
  seed: string;
  publicKey: string;
}

export interface FileChange {
  file: string;
  change: 'created' | 'updated' | 'kept' | 'unused';
}

/** The output folder. Secrets that it holds are kept, and nothing is written before `save`. */
export class SecretFolder {
  readonly #root: string;
  readonly #planned = new Map<string, string | undefined>();

  constructor(root: string) {
    this.#root = root;
  }

  login(name: string, user: string): Login {
    const file = join(this.#root, name);
    if (!existsSync(file)) {
      const password = randomBytes(PASSWORD_BYTES).toString('hex');
      this.put(name, `${user}:${password}\n`);
      return { user, password };
    }
    const login = readLogin(file);
    if (login.user !== user) {
      throw new InputError(`${file}: this is not the login of ${user}; delete it for a new one`);
    }
    this.#planned.set(file, undefined);
    return login;
  }

  leafKey(name: string): LeafKey {
    const file = join(this.#root, name);
    const isKnown = existsSync(file);
    const seed = isKnown ? readText(file, MAX_SECRET_FILE_BYTES).trim() : createLeafSeed();
    this.#planned.set(file, isKnown ? undefined : `${seed}\n`);
    try {
      return { seed, publicKey: publicKeyOfLeaf(seed) };
    } catch {
      throw new InputError(`${file}: this is not a leaf node's key; delete it for a new one`);
    }
  }

  put(name: string, text: string): void {
    this.#planned.set(join(this.#root, name), text);
  }

  /** Files in `subfolders` that nobody asked for are reported, and left alone. */
  save(subfolders: string[]): FileChange[] {
    try {
      const changes = [...this.#planned].map(([file, text]) => saveFile(file, text));
      const unused = subfolders
        .map((name) => join(this.#root, name))
        .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
        .filter((file) => !this.#planned.has(file));
      return [...changes, ...unused.map((file): FileChange => ({ file, change: 'unused' }))];
    } catch (error) {
      throw new InputError(`cannot write to ${this.#root}: ${(error as Error).message}`);
    }
  }
}

function saveFile(file: string, text: string | undefined): FileChange {
  const exists = existsSync(file);
  if (text === undefined || (exists && readText(file, Number.MAX_SAFE_INTEGER) === text)) {
    return { file, change: 'kept' };
  }
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(`${file}.new`, text, { mode: 0o600 });
  renameSync(`${file}.new`, file);
  return { file, change: exists ? 'updated' : 'created' };
}
