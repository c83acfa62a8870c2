import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

let registry: Buffer | undefined;

/** The IEEE hands out blocks of 36, 28 and 24 bits: this many hexadecimal digits. */
const PREFIX_LENGTHS = [9, 7, 6];
const LOCALLY_ADMINISTERED = 0x02;
const MAX_ENTRY_BYTES = 400;
const MAX_REMEMBERED = 10_000;
const vendors = new Map<string, string | undefined>();

/** Searches the registry's JSON text, which takes a fraction of the memory it would parsed. */
function search(digits: string): string | undefined {
  registry ??= readFileSync(createRequire(import.meta.url).resolve('oui-data'));
  for (const length of PREFIX_LENGTHS) {
    const at = registry.indexOf(`"${digits.slice(0, length)}":`);
    if (at < 0) continue;
    const entry = registry.toString('utf8', at, at + MAX_ENTRY_BYTES);
    const firstLine = /:\s*"((?:[^"\\]|\\[^n])*)/.exec(entry)?.[1];
    return firstLine === undefined ? undefined : JSON.parse(`"${firstLine}"`);
  }
  return undefined;
}

/** Who made the network card. Addresses that were chosen locally have no maker. */
export function vendorOf(mac: string): string | undefined {
  const digits = mac.replaceAll(':', '').toUpperCase();
  if (!/^[0-9A-F]{12}$/.test(digits)) return undefined;
  if (Number.parseInt(digits.slice(0, 2), 16) & LOCALLY_ADMINISTERED) return undefined;
  if (!vendors.has(digits)) {
    if (vendors.size >= MAX_REMEMBERED) vendors.clear();
    vendors.set(digits, search(digits));
  }
  return vendors.get(digits);
}
