import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

const END_OF_SCRIPT = '@@lab-status ';
const WAIT_TIMEOUT_MS = 60_000;
const WAIT_INTERVAL_MS = 50;

// The private /run holds the names of the nodes and all files. No name server is known inside.
const PREPARE = `mount -t tmpfs -o mode=755,size=256m lab /run
mkdir /run/lab
touch /run/lab/resolv.conf
[ ! -e /etc/resolv.conf ] || mount --bind /run/lab/resolv.conf /etc/resolv.conf`;

export function quote(word: string): string {
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

/** The shell words that run `argv` inside a node. */
export function inNode(node: string, argv: readonly string[]): string {
  return ['ip', 'netns', 'exec', node, ...argv].map(quote).join(' ');
}

/**
 * A shell that is process 1 of its own process, mount and network namespaces. When it ends, or
 * its owner does, the kernel removes every daemon, node, link and file of the lab.
 */
export class Sandbox {
  readonly #shell = spawn(
    'setpriv',
    ['--pdeathsig', 'KILL', 'unshare', '--net', '--mount', '--pid', '--kill-child', 'bash', '-s'],
    { detached: true, env: { PATH: `${process.env.PATH}:/usr/sbin:/sbin`, LC_ALL: 'C' } },
  );
  readonly #waiting: { resolve(output: string): void; reject(error: Error): void }[] = [];
  readonly #ended: Promise<void>;
  #output: string[] = [];
  #failure: Error | undefined;

  private constructor() {
    let complaints = '';
    this.#shell.stderr.on('data', (text) => {
      complaints = `${complaints}${text}`.slice(-500);
    });
    this.#shell.stdin.on('error', () => {});
    createInterface({ input: this.#shell.stdout }).on('line', (line) => this.#read(line));
    this.#ended = new Promise((resolve) => {
      const end = (reason: string): void => {
        this.#failure = new Error(`the lab is not running. ${reason}`.trim());
        for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
        resolve();
      };
      this.#shell.once('error', (error) => end(error.message)).once('close', () => end(complaints));
    });
  }

  static async start(): Promise<Sandbox> {
    const sandbox = new Sandbox();
    try {
      await sandbox.run(PREPARE);
    } catch (error) {
      await sandbox.stop();
      throw error;
    }
    return sandbox;
  }

  get pid(): number {
    return this.#shell.pid as number;
  }

  #read(line: string): void {
    if (!line.startsWith(END_OF_SCRIPT)) {
      this.#output.push(line);
      return;
    }
    const output = this.#output.join('\n').trim();
    this.#output = [];
    const caller = this.#waiting.shift();
    if (line === `${END_OF_SCRIPT}0`) caller?.resolve(output);
    else caller?.reject(new Error(`a lab command failed: ${output}`));
  }

  /** Runs a shell script up to its first failure, and resolves with what it printed. */
  run(script: string): Promise<string> {
    if (this.#failure) return Promise.reject(this.#failure);
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      const guarded = `(set -e; eval ${quote(script)}) </dev/null 2>&1`;
      this.#shell.stdin.write(`${guarded}; printf '\\n${END_OF_SCRIPT}%s\\n' $?\n`);
    });
  }

  /** Repeats a script until it succeeds. */
  async waitUntil(what: string, script: string): Promise<void> {
    const deadline = performance.now() + WAIT_TIMEOUT_MS;
    for (;;) {
      try {
        await this.run(script);
        return;
      } catch (error) {
        if (this.#failure) throw error;
        if (performance.now() > deadline) {
          throw new Error(`gave up waiting for ${what}: ${(error as Error).message}`);
        }
      }
      await sleep(WAIT_INTERVAL_MS);
    }
  }

  /** Starts a command in the background. The result ends it, with all its children. */
  async startJob(command: string, logFile: string): Promise<() => Promise<void>> {
    const pid = await this.run(`setsid ${command} >${quote(logFile)} 2>&1 & echo $!`);
    return async (): Promise<void> => {
      await this.run(`kill -KILL -- ${pid} -${pid} || true`);
      await this.waitUntil(`the end of ${command}`, `! kill -0 -- -${pid}`);
    };
  }

  /** Where a path inside the lab is found from outside. */
  outerPath(path: string): string {
    return `/proc/${this.pid}/root${path}`;
  }

  writeFile(path: string, lines: string[]): void {
    mkdirSync(dirname(this.outerPath(path)), { recursive: true });
    writeFileSync(this.outerPath(path), `${lines.join('\n')}\n`, { mode: 0o644 });
  }

  async stop(): Promise<void> {
    this.#shell.stdin.end();
    await this.#ended;
  }
}
