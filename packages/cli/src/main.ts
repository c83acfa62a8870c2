#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { runCli } from './program.ts';

// An agent makes short-lived garbage at a steady rate, for which V8 would keep growing its heap.
if (process.argv[2] === 'agent') {
  setFlagsFromString('--heap-growing-percent=30');
  setFlagsFromString('--semi-space-growth-factor=1');
}

// A reader such as `head` may go away before all is printed.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = await runCli(process.argv);
