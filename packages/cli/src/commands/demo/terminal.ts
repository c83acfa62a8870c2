import { createInterface } from 'node:readline';
import type { Lab } from '@netverdict/lab';
import { FAULTS } from './network.ts';

function menu(lab: Lab): string {
  const width = Math.max(...FAULTS.map(({ name }) => name.length));
  const rows = FAULTS.map(({ name, description, fault }, index) => {
    const state = lab.faults.isOn(fault) ? 'ON ' : 'off';
    return `  ${index + 1}  ${state}  ${name.padEnd(width)}  ${description}`;
  });
  const help = 'Type a number and Enter to switch a fault on or off, 0 for all off. Ctrl-C stops.';
  return `\n${rows.join('\n')}\n\n${help}\n`;
}

/** Resolves with what to tell the user. */
async function obey(lab: Lab, typed: string): Promise<string> {
  if (typed === '0') {
    await lab.faults.allOff();
    return 'All faults are off.\n';
  }
  const chosen = FAULTS.find(({ name }, index) => typed === name || typed === String(index + 1));
  if (!chosen) return menu(lab);
  const wasOn = lab.faults.isOn(chosen.fault);
  await (wasOn ? lab.faults.off(chosen.fault) : lab.faults.on(chosen.fault));
  return `${chosen.name} is ${wasOn ? 'off' : 'ON'}.\n`;
}

/** Switches faults as standard input says, until it ends or `signal` aborts. */
export async function runTerminal(lab: Lab, signal: AbortSignal): Promise<void> {
  process.stdout.write(menu(lab));
  for await (const line of createInterface({ input: process.stdin, signal })) {
    process.stdout.write(await obey(lab, line.trim()).catch((error) => `${error.message}\n`));
  }
  process.stdin.destroy();
}
