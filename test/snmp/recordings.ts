import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { freePort, sharedData, startProcess, tempDir } from '../kit/index.ts';

/** A recording's values by OID, as text. Of a repeated OID the last counts. */
export type Recording = Map<string, string>;

export function recordingFiles(): string[] {
  return ['librenms', 'full-walks'].flatMap((folder) =>
    readdirSync(sharedData('snmp', folder))
      .filter((file) => file.endsWith('.snmprec'))
      .map((file) => sharedData('snmp', folder, file)),
  );
}

export function readRecording(path: string): Recording {
  const recording: Recording = new Map();
  for (const line of readFileSync(path, 'utf8').split('\n')) {
    const [, oid, hex, value = ''] = /^([\d.]+)\|\d+(x?)\|(.*)$/.exec(line.trimEnd()) ?? [];
    if (oid) recording.set(oid, hex ? Buffer.from(value, 'hex').toString() : value);
  }
  return recording;
}

/** The rows below an OID, by index. */
export function subtree(recording: Recording, oid: string): Map<string, string> {
  const prefix = `${oid}.`;
  const rows = new Map<string, string>();
  for (const [known, value] of recording) {
    if (known.startsWith(prefix)) rows.set(known.slice(prefix.length), value);
  }
  return rows;
}

/** Serves each file under its name as the community. It answers once it has indexed them. */
export async function startSnmpsim(files: string[]): Promise<number> {
  const [data, cache] = [tempDir(), join(tempDir(), 'cache')];
  for (const file of files) {
    // snmpsim dies on reaching a line whose OID was masked with letters.
    const lines = readFileSync(file, 'latin1').split('\n');
    const valid = lines.filter((line) => /^[\d.]+\|/.test(line));
    writeFileSync(join(data, basename(file)), `${valid.join('\n')}\n`, 'latin1');
  }
  mkdirSync(cache);
  // As root it insists on becoming another user, who needs these folders.
  for (const folder of [data, join(cache, '..'), cache]) chmodSync(folder, 0o777);
  const asRoot = process.getuid?.() === 0;
  const port = await freePort('udp');
  startProcess([
    'snmpsimd',
    '--v2c-arch',
    `--data-dir=${data}`,
    `--cache-dir=${cache}`,
    `--agent-udpv4-endpoint=127.0.0.1:${port}`,
    '--logging-method=null',
    ...(asRoot ? ['--process-user=nobody', '--process-group=nogroup'] : []),
  ]);
  return port;
}
