import { InputError } from '@netverdict/proto';
import { Option } from 'commander';
import { readText } from '../../files/read-text.ts';

export const MAX_SECRET_FILE_BYTES = 4_096;

export interface Login {
  user: string;
  password: string;
}

export function natsLoginOption(): Option {
  const help = 'file with USER:PASSWORD for NATS, as "netverdict credentials" writes it';
  return new Option('--nats-login <file>', help).env('NETVERDICT_NATS_LOGIN');
}

export function readLogin(file: string): Login {
  const text = readText(file, MAX_SECRET_FILE_BYTES).trim();
  const [, user, password] = /^([^\s:]+):(\P{Cc}+)$/u.exec(text) ?? [];
  if (!user || !password) throw new InputError(`${file}: expected one line, USER:PASSWORD`);
  return { user, password };
}

/** Puts the login in `file`, if one is given, into a list of NATS URLs. */
export function withLogin(url: string, file: string | undefined): string {
  if (file === undefined) return url;
  if (url.includes('@')) {
    throw new InputError('the NATS URL holds a login, and so does --nats-login; give only one');
  }
  const { user, password } = readLogin(file);
  const login = `${encodeURIComponent(user)}:${encodeURIComponent(password)}@`;
  return url.replace(/^\s*(\w+:\/\/)?/, (_all, scheme = '') => `${scheme}${login}`);
}
