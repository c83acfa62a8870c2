#!/usr/bin/env node
import { runCli } from './program.ts';

// A reader such as `head` may go away before all is printed.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = await runCli(process.argv);
