import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';
import { InputError, parseDurationMs } from '@netverdict/proto';
import { Option } from 'commander';
import { printable } from '../../output.ts';

const MAX_TIMEOUT_MS = 60_000;
/** The resolver would read `10.1` or `0x7f` as an address that nobody meant. */
const NUMERIC_ENDING = /(^|\.)(\d+|0x[\da-f]*)\.?$/i;

export function wholeNumber(option: string, max: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : 0;
    if (value >= 1 && value <= max) return value;
    throw new InputError(
      `${option} takes a whole number from 1 to ${max}, not "${printable(text)}"`,
    );
  };
}

function timeoutMs(text: string): number {
  const value = parseDurationMs(text) ?? 0;
  if (value > 0 && value <= MAX_TIMEOUT_MS) return value;
  throw new InputError(`--timeout takes a duration up to 1m, such as 2s, not "${printable(text)}"`);
}

/** `--timeout`, read as milliseconds. */
export function timeoutOption(description: string, fallback: string): Option {
  return new Option('--timeout <duration>', description)
    .argParser(timeoutMs)
    .default(timeoutMs(fallback), fallback);
}

export function checkAddress(text: string): void {
  if (isIP(text) !== 0) return;
  const labels = domainToASCII(text).replace(/\.$/, '').split('.');
  const isName = !text.includes('/') && labels.every((label) => /^\w[\w-]{0,62}$/.test(label));
  if (isName && !NUMERIC_ENDING.test(text)) return;
  const hint = text.includes('/') ? '; `netverdict discover` takes a range' : '';
  throw new InputError(`"${printable(text)}" is neither an IP address nor a host name${hint}`);
}
