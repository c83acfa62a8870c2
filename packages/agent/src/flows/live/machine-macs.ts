import { readdirSync, readFileSync } from 'node:fs';

const INTERFACES = '/sys/class/net';

function orNothing(read: () => string[]): string[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** Includes ports without an address, such as mirror ports, which `networkInterfaces` omits. */
export function machineMacs(): string[] {
  return orNothing(() => readdirSync(INTERFACES)).flatMap((name) =>
    orNothing(() => [readFileSync(`${INTERFACES}/${name}/address`, 'utf8').trim()]),
  );
}
