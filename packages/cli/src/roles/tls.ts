import { InputError, type TlsMaterial } from '@netverdict/proto';
import { type Command, Option } from 'commander';
import { readText } from '../files/read-text.ts';

const MAX_PEM_BYTES = 1024 * 1024;

export interface TlsOptions {
  tlsCa?: string;
  tlsCert?: string;
  tlsKey?: string;
}

export function addTlsOptions(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--tls-ca <file>',
        'authority that tls:// and rediss:// servers are checked against',
      ).env('NETVERDICT_TLS_CA'),
    )
    .addOption(new Option('--tls-cert <file>', 'client certificate').env('NETVERDICT_TLS_CERT'))
    .addOption(new Option('--tls-key <file>', 'its key').env('NETVERDICT_TLS_KEY'));
}

export function readTlsMaterial({ tlsCa, tlsCert, tlsKey }: TlsOptions): TlsMaterial {
  if ((tlsCert === undefined) !== (tlsKey === undefined)) {
    throw new InputError('--tls-cert and --tls-key go together');
  }
  const read = (file: string | undefined): string | undefined =>
    file && readText(file, MAX_PEM_BYTES);
  return { ca: read(tlsCa), cert: read(tlsCert), key: read(tlsKey) };
}
