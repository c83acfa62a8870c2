import { afterAll, onTestFinished } from 'vitest';

type Cleanup = () => unknown;

const atEndOfFile: Cleanup[] = [];

afterAll(async () => {
  for (const cleanup of atEndOfFile.splice(0).reverse()) await cleanup();
});

/** Runs `cleanup` after the current test or, outside a test, after the file. Newest first. */
export function cleanUpLater(cleanup: Cleanup): void {
  try {
    onTestFinished(async () => {
      await cleanup();
    });
  } catch {
    atEndOfFile.push(cleanup);
  }
}
