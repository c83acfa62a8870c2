import { execFileSync } from 'node:child_process';
import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { findProgram } from '../../servers/find-program.ts';
import { findNatsServer } from '../../servers/nats-server.ts';
import { type Finding, messageOf, ok, problem, warning } from './finding.ts';

const VERSION_TIMEOUT_MS = 30_000;
const GIB = 1024 ** 3;

function checkProgram(name: string, path: string | undefined, debianPackage: string): Finding {
  const install = `sudo apt-get install ${debianPackage}`;
  if (path === undefined) return problem(name, 'not installed', install);
  try {
    const options = { encoding: 'utf8', stdio: 'pipe', timeout: VERSION_TIMEOUT_MS } as const;
    const version = /\d+(\.\d+)+/.exec(execFileSync(path, ['--version'], options))?.[0];
    return ok(name, `${version ?? 'unknown version'} at ${path}`);
  } catch (error) {
    return problem(name, `${path} does not run: ${messageOf(error)}`, `${install} --reinstall`);
  }
}

/** The programs that `up` starts. */
export function checkPrograms(): Finding[] {
  return [
    checkProgram('nats-server', findNatsServer(), 'nats-server'),
    checkProgram('redis-server', findProgram('redis-server'), 'redis-server'),
    checkProgram('setpriv', findProgram('setpriv'), 'util-linux'),
    checkProgram('flock', findProgram('flock'), 'util-linux'),
  ];
}

export function checkDataFolder(folder: string): Finding {
  const check = 'data folder';
  const elsewhere = 'or choose another folder with --data';
  let nearest = resolve(folder);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory()) {
    return problem(check, `${nearest} is not a folder`, `move it away, ${elsewhere}`);
  }
  try {
    accessSync(nearest, constants.W_OK | constants.X_OK);
  } catch {
    const create = `sudo install -d -m 700 -o "$USER" "${resolve(folder)}"`;
    return problem(check, `this user cannot write to ${nearest}`, `${create}, ${elsewhere}`);
  }
  const { bavail, bsize } = statfsSync(nearest);
  const freeGib = (bavail * bsize) / GIB;
  const detail = `${resolve(folder)}, ${freeGib.toFixed(1)} GiB free`;
  return freeGib < 1 ? warning(check, detail, `make room, ${elsewhere}`) : ok(check, detail);
}
