import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram } from '../../packages/cli/src/servers/find-program.ts';

const SHARED_DATA = fileURLToPath(new URL('../../../shared/data', import.meta.url));

/** Use as `describe.runIf(needs(...))`. When unmet it says so; in CI it fails the test file. */
export function needs(what: string, present: boolean): boolean {
  if (present) return true;
  if (process.env.CI) throw new Error(`these tests need ${what}, and CI may not skip them`);
  process.stderr.write(`SKIPPED: tests that need ${what}\n`);
  return false;
}

export function needsRoot(): boolean {
  return needs('root', process.getuid?.() === 0);
}

/** Root, or a group that the kernel allows ping sockets. */
export function needsPing(): boolean {
  const range = readFileSync('/proc/sys/net/ipv4/ping_group_range', 'utf8');
  const [first = 1, last = 0] = range.trim().split(/\s+/).map(Number);
  const hasGroup = process.getgroups?.().some((group) => group >= first && group <= last) ?? false;
  return needs('the right to ping', hasGroup || process.getuid?.() === 0);
}

export function needsPrograms(...names: string[]): boolean {
  const missing = names.filter((name) => findProgram(name) === undefined);
  return needs(missing.join(', '), missing.length === 0);
}

export function needsSharedData(): boolean {
  return needs('../shared/data', existsSync(SHARED_DATA));
}

/** Root and the programs that a lab is made of. */
export function needsLab(): boolean {
  return needsRoot() && needsPrograms('ip', 'tc', 'snmpd', 'snmpset', 'lldpd');
}

/** A path below ../shared/data, such as `sharedData('pcap', 'arp-storm.pcap')`. */
export function sharedData(...parts: string[]): string {
  return join(SHARED_DATA, ...parts);
}
