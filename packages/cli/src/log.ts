import { InputError } from '@netverdict/proto';
import { type Logger, pino } from 'pino';
import { printable } from './output.ts';

interface LogRecord {
  time: number;
  level: number;
  msg?: string;
  agent?: string;
  collector?: string;
  err?: { stack?: string };
}

function writeAsText(json: string): void {
  const { time, level, msg = '', agent, collector, err }: LogRecord = JSON.parse(json);
  const origin = [agent && `agent ${agent}`, collector].filter(Boolean).join(', ');
  const label = pino.levels.labels[level]?.padEnd(5);
  const text = [`${origin ? `${origin}: ` : ''}${msg}`, err?.stack ?? []].flat().join('\n');
  const indented = text.split('\n').map(printable).join('\n    ');
  process.stderr.write(`${new Date(time).toISOString()} ${label} ${indented}\n`);
}

/** Logs to standard error, as text unless `NETVERDICT_LOG_FORMAT` is `json`. */
export function createLog(): Logger {
  const level = process.env.NETVERDICT_LOG || 'info';
  if (!Object.hasOwn(pino.levels.values, level)) {
    throw new InputError('NETVERDICT_LOG: expected one of debug, info, warn, error');
  }
  const isJson = process.env.NETVERDICT_LOG_FORMAT === 'json';
  return pino({ level }, isJson ? process.stderr : { write: writeAsText });
}
