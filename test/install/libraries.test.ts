import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../kit/index.ts';
import { install, mustRun, pack } from './npm.ts';

// Each program holds a type error, so it fails to compile if the library's types are lost.
const PROGRAMS = {
  detectors: `import { Detector } from '@netverdict/detectors';
    const detector = new Detector({ intervalMs: 60_000 });
    // @ts-expect-error
    const wrong = (): string => detector.observe(0, 1).alarm;
    console.log(JSON.stringify(detector.observe(0, 1).alarm));`,
  proto: `import { decodeObservation, encodeObservation } from '@netverdict/proto';
    const heartbeat: any = { droppedBatches: 7, collectors: [] };
    const decoded = decodeObservation(encodeObservation({ type: 'heartbeat', timeMs: 5, heartbeat }));
    // @ts-expect-error
    const wrong: string = decoded.timeMs;
    console.log(decoded.type === 'heartbeat' && decoded.heartbeat.droppedBatches);`,
};

test.each([
  ['detectors', 'false'],
  ['proto', '7'],
])(
  '@netverdict/%s packs, and works alone with types',
  async (name, printed) => {
    const cwd = await install([await pack(join(ROOT, 'packages', name))]);
    writeFileSync(join(cwd, 'use.ts'), PROGRAMS[name]);
    const nodeTypes = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
    const options = ['--strict', '--module', 'nodenext', '--target', 'es2023', ...nodeTypes];
    await mustRun([join(ROOT, 'node_modules/.bin/tsc'), ...options, 'use.ts'], { cwd });
    expect((await mustRun([process.execPath, 'use.js'], { cwd })).trim()).toBe(printed);
    expect(existsSync(join(cwd, 'node_modules/@netverdict', name, 'LICENSE'))).toBe(true);
  },
  600_000,
);
