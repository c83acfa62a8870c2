import { text } from 'node:stream/consumers';
import { routerChain } from '@netverdict/lab';
import type { Browser } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  freePort,
  needsLab,
  needsPrograms,
  openLab,
  startCli,
  tempDir,
  tempFile,
  watchLab,
} from '../kit/index.ts';
import { expectAccessible, openPage, press, startBrowser, visit } from './browser.ts';

/** A formula, markup, and all that has a meaning in a URL. */
const AWKWARD_NAME = '=1+1 <img src=x onerror=alert(1)><b>a/b</b> 50%25?#';

const OPERATOR = { name: 'night', role: 'operator', token: 'the-token-of-the-operator' };
const VIEWER = { name: 'wall', role: 'viewer', token: 'the-token-of-the-viewer' };

describe.runIf(needsLab() && needsPrograms('chromium'))('a new installation', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await startBrowser();
  });

  test('says "All clear" only while it knows', async () => {
    const config = tempFile('netverdict.yaml', 'devices: [{ name: near, address: 127.0.0.2 }]');
    const listen = `127.0.0.1:${await freePort()}`;
    const up = startCli(['up', '-c', config, '--data', tempDir(), '--listen', listen]);
    await up.waitFor(/Dashboard: http/);
    const page = await openPage(browser, `http://${listen}/`);
    await page.getByRole('heading', { name: 'All clear' }).waitFor();
    await expectAccessible(page);
    const error = { status: 503, message: 'Redis cannot be reached' };
    await page.route('**/api/v1/status', (route) =>
      route.fulfill({ status: 503, json: { error } }),
    );
    await page.reload();
    await page.getByText('Monitoring is impaired: Redis cannot be reached').waitFor();
    await page.unrouteAll();
    await page.reload();
    await page.getByRole('heading', { name: 'All clear' }).waitFor();
    await up.stop();
    await page.getByRole('heading', { name: 'No known incidents' }).waitFor();
    await expect.poll(() => page.title(), { timeout: 60_000 }).toMatch(/^\(offline\)/);
  });

  test('takes devices in the page, keeps their names as text, and lets a viewer only read', async () => {
    const lab = await openLab(routerChain());
    const config = { devices: [], credentials: {}, api: { users: [OPERATOR, VIEWER] } };
    const { url } = await watchLab(lab, { config });
    const signIn = ({ name, token }: typeof VIEWER) =>
      openPage(browser, url, { httpCredentials: { username: name, password: token } });
    const page = await signIn(OPERATOR);

    await visit(page, '/', 'Nothing is watched yet');
    await expectAccessible(page);
    await page.getByRole('link', { name: 'Add or discover devices' }).click();
    await page.getByLabel('Address or host name').fill(lab.address('pc-1'));
    await page.getByLabel('Name (optional)').fill(AWKWARD_NAME);
    await press(page, 'Add device');
    await page.getByRole('link', { name: AWKWARD_NAME }).waitFor();

    const discovery = page.getByRole('form', { name: 'Discover a network' });
    await discovery.getByLabel('Ranges').fill(lab.address('r1'));
    await discovery.getByLabel('SNMP').selectOption('A new v2c community');
    await discovery.getByLabel('Community', { exact: true }).fill(lab.community);
    await press(page, 'Discover');
    await page.getByRole('row', { name: /r1.*community-1/ }).waitFor();
    await expectAccessible(page);
    await press(page, 'Watch 1 device');
    await page.getByRole('link', { name: 'r1', exact: true }).waitFor();
    await visit(page, '/devices?state=up&q=r1', 'Answers');

    await visit(page, '/devices?state=up', AWKWARD_NAME);
    await page.getByRole('link', { name: AWKWARD_NAME }).click();
    await page.getByRole('heading', { level: 1, name: AWKWARD_NAME }).waitFor();
    await page.getByText('Ping from probe').waitFor();
    await lab.faults.on({ kind: 'node-down', node: 'pc-1' });
    await visit(page, '/', `${AWKWARD_NAME} is down`);
    await page.getByRole('link', { name: `${AWKWARD_NAME} is down` }).click();
    await page.locator('.card').getByText('noc').waitFor();
    const incidentPath = new URL(page.url()).hash.slice(1);
    for (const path of ['/', incidentPath, '/map', '/search?q=onerror', '/reports/summary']) {
      await visit(page, path, AWKWARD_NAME);
      expect(await page.locator('main img, main b').count(), path).toBe(0);
    }

    const download = page.waitForEvent('download');
    await page.getByRole('link', { name: 'Download CSV' }).click();
    const csv = await text(await (await download).createReadStream());
    expect(csv).toContain(`'${AWKWARD_NAME}`);
    expect(csv).not.toMatch(/(^|,)"?=/m);

    const wall = await signIn(VIEWER);
    await wall.getByText('Read only').waitFor();
    await visit(wall, incidentPath, 'Why we think so');
    await wall.keyboard.press('c');
    expect(await wall.getByRole('dialog').count()).toBe(0);
    const controls = /^(Acknowledge|Assign|Silence|Comment|Resolve|New)\b/;
    for (const path of [incidentPath, '/', '/system/silences', '/reports/jobs']) {
      await visit(wall, path, /is down|Nothing is silenced|None\. A job/);
      expect(await wall.getByRole('button', { name: controls }).allInnerTexts(), path).toEqual([]);
    }
  }, 300_000);
});
