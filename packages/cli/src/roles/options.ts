import type { ListenAddress } from '@netverdict/proto';
import { InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LISTEN } from '../client/api-client.ts';
import { parseListenAddress } from '../config/listen-address.ts';

export function natsOption(): Option {
  return new Option('--nats <url>', 'NATS server; several with commas between')
    .env('NETVERDICT_NATS')
    .makeOptionMandatory();
}

export function redisOption(): Option {
  return new Option('--redis <url>', 'Redis server').env('NETVERDICT_REDIS').makeOptionMandatory();
}

export function dataOption(): Option {
  return new Option('--data <dir>', 'folder for all that is kept').default('.netverdict');
}

function listenArgument(text: string): ListenAddress {
  const address = parseListenAddress(text);
  if (address === undefined) throw new InvalidArgumentError(`Expected HOST:PORT.`);
  return address;
}

export function listenOption(): Option {
  return new Option('--listen <host:port>', 'address of the dashboard and the API')
    .argParser(listenArgument)
    .default(listenArgument(DEFAULT_LISTEN), DEFAULT_LISTEN);
}
