import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadConfig } from './load.ts';
import { watchConfig } from './watch.ts';

const PATIENCE = { timeout: 60_000 };

test('mending a file that only the refused configuration names puts it in force', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'watch-'));
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  const reload = () => loadConfig(join(folder, 'a.yaml'));
  const [apply, error] = [vi.fn(), vi.fn()];
  const stopping = new AbortController();
  onTestFinished(() => {
    stopping.abort();
    rmSync(folder, { recursive: true });
  });

  write('a.yaml', 'devices: [{ name: a, address: 127.0.0.1 }]');
  const log = { error, info: vi.fn() };
  void watchConfig({ config: reload(), reload, apply, log, signal: stopping.signal });
  write('more.csv', 'name,address\nb,127.0.0.999');
  write('a.yaml', 'inventory: [more.csv]');
  await vi.waitFor(() => expect(error).toHaveBeenCalled(), PATIENCE);
  expect(apply).not.toHaveBeenCalled();

  write('more.csv', 'name,address\nb,127.0.0.2');
  await vi.waitFor(() => expect(apply).toHaveBeenCalled(), PATIENCE);
  expect(apply.mock.calls[0][0].settings.inventory.devices).toMatchObject([{ name: 'b' }]);
  expect(error).toHaveBeenCalledOnce();
});
