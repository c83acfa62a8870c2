import { Redis } from 'ioredis';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import {
  eventually,
  isRunning,
  needsPrograms,
  run,
  startProcess,
  startRedis,
  startSnmpd,
  type TestProcess,
} from './index.ts';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test('a guard skips aloud on a laptop and fails in CI', () => {
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  vi.stubEnv('CI', '');
  expect(needsPrograms('sh', 'no-such-program')).toBe(false);
  expect(stderr).toHaveBeenCalledWith('SKIPPED: tests that need no-such-program\n');
  vi.stubEnv('CI', 'true');
  expect(() => needsPrograms('no-such-program')).toThrow('no-such-program');
});

test('eventually gives up with the last failure', async () => {
  await expect(eventually(() => false, { timeoutMs: 10 })).rejects.toThrow('still false');
});

describe('a process', () => {
  let ofFile: TestProcess;
  let ofTest: TestProcess;
  beforeAll(() => {
    ofFile = startProcess(['sleep', '600']);
  });

  test('runs during its test', () => {
    ofTest = startProcess(['sleep', '600']);
    expect(isRunning(ofTest.pid)).toBe(true);
  });

  test('ends with its test, unless the file started it', () => {
    expect([isRunning(ofTest.pid), isRunning(ofFile.pid)]).toEqual([false, true]);
  });
});

test.runIf(needsPrograms('snmpd', 'snmpget'))('snmpd answers', async () => {
  const { host, port } = await startSnmpd({ sysName: 'core-1' });
  const sysName = '1.3.6.1.2.1.1.5.0';
  const { stdout } = await run(['snmpget', '-v2c', '-cpublic', `${host}:${port}`, sysName]);
  expect(stdout).toContain('core-1');
});

test.runIf(needsPrograms('redis-server'))('Redis keeps a write through kill -9', async () => {
  const server = await startRedis();
  const redis = new Redis(server.url).on('error', () => {});
  await redis.set('key', 'kept');
  await server.stop('SIGKILL');
  await server.startAgain();
  expect(await redis.get('key')).toBe('kept');
  redis.disconnect();
});
