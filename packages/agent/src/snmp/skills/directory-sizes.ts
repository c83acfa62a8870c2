import { lstat, opendir } from 'node:fs/promises';
import { join } from 'node:path';

export interface ScanLimits {
  maxEntries: number;
  maxMs: number;
}

/** Deeper directories count towards their ancestor at this depth. */
const REPORT_DEPTH = 3;
const BLOCK_BYTES = 512;

interface Folder {
  path: string;
  depth: number;
  countsTowards: string;
}

function subfolder({ depth, countsTowards }: Folder, path: string): Folder {
  return { path, depth: depth + 1, countsTowards: depth < REPORT_DEPTH ? path : countsTowards };
}

/** A directory that cannot be read, or has gone, has no entries. */
async function* pathsIn(folder: string): AsyncGenerator<string> {
  try {
    for await (const entry of await opendir(folder)) yield join(folder, entry.name);
  } catch {
    return;
  }
}

/**
 * Bytes on disk by directory, largest first. It stays on one file system, follows no link, and goes
 * level by level, so that a scan which reaches its limits has given every directory its turn.
 */
export async function directorySizes(
  root: string,
  limits: ScanLimits,
): Promise<[path: string, bytes: number][]> {
  const { dev } = await lstat(root);
  const deadlineMs = performance.now() + limits.maxMs;
  const sizes = new Map<string, number>();
  const largestFirst = (): [string, number][] => [...sizes].sort((a, b) => b[1] - a[1]);
  const linked = new Set<number>();
  const queue: Folder[] = [{ path: root, depth: 0, countsTowards: root }];
  let entries = 0;
  for (const folder of queue) {
    const { countsTowards } = folder;
    for await (const path of pathsIn(folder.path)) {
      if (++entries > limits.maxEntries || performance.now() > deadlineMs) return largestFirst();
      const stats = await lstat(path).catch(() => undefined);
      if (stats?.dev !== dev || linked.has(stats.ino)) continue;
      if (stats.isDirectory()) {
        queue.push(subfolder(folder, path));
        continue;
      }
      if (stats.nlink > 1) linked.add(stats.ino);
      sizes.set(countsTowards, (sizes.get(countsTowards) ?? 0) + stats.blocks * BLOCK_BYTES);
    }
  }
  return largestFirst();
}
