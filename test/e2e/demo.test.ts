import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventually, freePort, needsLab, startCli, tempDir } from '../kit/index.ts';

test.runIf(needsLab())('the demo switches faults from the terminal and the API', async () => {
  const listen = `127.0.0.1:${await freePort()}`;
  const TMPDIR = tempDir();
  const demo = startCli(['demo', '--listen', listen], { env: { TMPDIR } });
  await demo.waitFor(/Type a number/);

  const get = async (path: string) => (await fetch(`http://${listen}/api/v1${path}`)).json();
  async function put(name: string, active: unknown) {
    const headers = { 'content-type': 'application/json' };
    const request = { method: 'PUT', headers, body: JSON.stringify({ active }) };
    return (await fetch(`http://${listen}/api/v1/demo/faults/${name}`, request)).status;
  }

  demo.write('3\n');
  await demo.waitFor(/broadcast-storm is ON/);
  const storm = { name: 'broadcast-storm', description: expect.any(String) };
  expect((await get('/demo/faults')).faults).toContainEqual({ ...storm, active: true });
  await eventually(async () => {
    const cause = { kind: 'broadcast-storm', host: { ip: '10.77.0.21' } };
    expect((await get('/incidents?state=open')).incidents).toMatchObject([{ cause }]);
  });

  await eventually(async () => {
    const { links } = await get('/topology');
    const onSwitch = links.filter(({ from }) => from.node === 'device:access-1');
    const names = onSwitch.map(({ to }) => to.node);
    expect(names).toEqual(expect.arrayContaining(['device:pc-1', 'device:pc-2']));
  });

  expect(await put('broadcast-storm', false)).toBe(200);
  expect((await get('/demo/faults')).faults).toContainEqual({ ...storm, active: false });
  expect(await put('broadcast-storm', 'yes')).toBe(400);
  expect(await put('meteor', true)).toBe(404);

  expect((await demo.stop('SIGINT')).code).toBe(0);
  expect(readdirSync(TMPDIR)).toEqual([]);
});
