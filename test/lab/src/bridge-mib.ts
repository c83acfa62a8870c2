import { readFileSync } from 'node:fs';

const PROGRAM = '/usr/bin/snmp-bridge-mib';

/** Faults of the program in Net-SNMP 5.9. Where a later version has mended one, nothing matches. */
const CORRECTIONS: [RegExp, string][] = [
  // It keeps its tables for a minute and has no setting for that.
  [/^\$cache_timout=60/, '$$cache_timout=1'],
  // It takes learned addresses for its own, and so gives no port for them.
  [/next if \(\$local\);/, 'next unless ($$local);'],
  // An address of its own has no port either, which ends a walk early.
  [/\$macs\{\$mac\}\{\$bridge\}=\$bridge;/, ''],
  // It numbers its ports in an order that changes.
  [/\((keys %\{\$interfaces\{\$bridge\}\})\)/, '(sort { $$a <=> $$b } $1)'],
];

/** The lines of the installed snmp-bridge-mib, for a lab's own copy. */
export function correctedBridgeMibProgram(): string[] {
  return readFileSync(PROGRAM, 'utf8')
    .split('\n')
    .map((line) => CORRECTIONS.reduce((text, [wrong, right]) => text.replace(wrong, right), line));
}
