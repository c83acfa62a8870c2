import type { Browser, Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { eventually, freePort, needsLab, needsPrograms, startCli, tempDir } from '../kit/index.ts';
import {
  expectAccessible,
  openPage,
  press,
  seriousViolations,
  startBrowser,
  visit,
} from './browser.ts';
import { startRelay } from './relay.ts';

const ROUTER_DOWN = 'core is down; 4 devices behind it are unreachable';

describe.runIf(needsLab() && needsPrograms('chromium'))('the page of the demo', () => {
  let browser: Browser;
  let url: string;

  beforeAll(async () => {
    browser = await startBrowser();
    const listen = `127.0.0.1:${await freePort()}`;
    url = `http://${listen}/`;
    await startCli(['demo', '--listen', listen], { env: { TMPDIR: tempDir() } }).waitFor(
      /Type a number/,
    );
    await eventually(async () => {
      const { nodes, links } = await (await fetch(`${url}api/v1/topology`)).json();
      const ids = links.map(({ id }: { id: string }) => id).join();
      expect(ids).toMatch(/core","eth0/);
      expect(ids).toMatch(/core","eth1/);
      expect(ids).toMatch(/dc","lan/);
      expect(nodes).not.toContainEqual(
        expect.objectContaining({ kind: 'device', state: 'unknown' }),
      );
    });
  });

  const flip = (page: Page, name: string) => page.getByRole('switch', { name }).click();
  const sees = (page: Page, text: string | RegExp) =>
    page.getByRole('main').getByText(text).first().waitFor();

  async function fillForm(page: Page, key: string, text: string) {
    await page.keyboard.press(key);
    await page.getByRole('dialog').getByRole('textbox').fill(text);
    await page.keyboard.press('Control+Enter');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }

  test('follows a fault from its verdict, by keyboard, until it clears', async () => {
    const page = await openPage(browser, url);
    await flip(page, 'Router down');
    await sees(page, ROUTER_DOWN);
    await page.keyboard.press('f');
    await page.keyboard.type('CORE down');
    await page.keyboard.press('Enter');
    await page.waitForURL(/#\/\?q=CORE\+down/);
    await page.keyboard.press('j');
    await page.keyboard.press('a');
    await sees(page, 'Acknowledged by operator');
    await expectAccessible(page);

    await page.keyboard.press('Enter');
    await page.getByRole('heading', { level: 1, name: ROUTER_DOWN }).waitFor();
    await page.getByRole('img', { name: /^Map of \d+ nodes, 5 not up/ }).waitFor();
    await sees(page, 'core does not answer pings');
    await fillForm(page, 'o', 'night shift');
    await sees(page, 'Owner: night shift');
    await fillForm(page, 'c', 'On my way');
    await sees(page, 'On my way');
    await fillForm(page, 's', 'Known');
    await page.locator('.verdict').getByText('Silenced').waitFor();
    await expectAccessible(page);

    await flip(page, 'Router down');
    await page.locator('.verdict').getByText('Cleared', { exact: true }).waitFor();
    await fillForm(page, 'r', 'Reseated the power cord');
    await sees(page, 'Resolved by operator');
    await page.keyboard.press('Escape');
    await page.waitForURL(/q=CORE/);
    await visit(page, '/?state=cleared&q=reseated', ROUTER_DOWN);
    await visit(page, '/?state=cleared&q=meteor', 'No incident matches');
  });

  test('says that the connection is lost, and catches up with what it missed', async () => {
    const relay = await startRelay(url);
    const page = await openPage(browser, relay.url);
    const other = await openPage(browser, url);
    await page.getByText('Live', { exact: true }).waitFor();
    relay.cut();
    await page.getByRole('alert').getByText('No connection to the manager').waitFor();
    await expectAccessible(page);

    await flip(other, 'Broadcast storm');
    await sees(other, /Broadcast storm .* from pc-1/);
    await flip(other, 'Broadcast storm');
    await other.getByRole('link', { name: /Broadcast storm .* from pc-1/ }).click();
    await other.getByText('KQML conversation').first().click();
    await sees(other, /asks probe/);
    await other.getByRole('cell', { name: '10.77.0.21' }).first().waitFor();
    await other.getByText('Rule trace').first().click();
    await expectAccessible(other);

    await flip(other, 'SNMP agent down');
    await visit(other, '/', /dc.*SNMP/);
    relay.mend();
    await page.getByText('Live', { exact: true }).waitFor();
    await sees(page, /dc.*SNMP/);
    expect(await page.getByText('No connection').count()).toBe(0);
    await flip(other, 'SNMP agent down');
  });

  test('shows real data in every view, without a serious violation in either theme', async () => {
    const page = await openPage(browser, url);
    const views: [string, string | RegExp][] = [
      ['/map', 'Worst first'],
      ['/map?node=device:core', /source: lldp/],
      ['/devices', '10.77.3.22'],
      ['/devices/edge', /peak [\d.]+ ms/],
      ['/devices/edge/interfaces/wan', '2 Mbit/s'],
      ['/segments', 'users'],
      ['/segments/users', 'icmp'],
      ['/search?q=10.77.3.21', 'access-2 port1'],
      ['/reports/summary', 'access-2'],
      ['/reports/specific?device=edge', /in periods of/],
      ['/reports/downtime', 'By device'],
      ['/system/health', '1 of 1'],
      ['/system/rules?q=congestion', 'link-busy'],
      ['/system/notifications', 'None has been sent'],
      ['/setup', 'Devices cannot be added here'],
      ['/nowhere', 'There is no such page'],
    ];
    for (const [path, text] of views) {
      await visit(page, path, text);
      await expectAccessible(page);
    }
    await page.keyboard.press('?');
    await page.getByRole('dialog', { name: 'Keyboard shortcuts' }).waitFor();
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await page.keyboard.type('gd');
    await page.getByRole('heading', { name: 'Devices' }).waitFor();
  }, 300_000);

  test('the map is dragged, zoomed and tapped, and turns upright on a phone', async () => {
    const page = await openPage(browser, url);
    // A cable that is discovered meanwhile would move the nodes.
    const json = await (await fetch(`${url}api/v1/topology`)).json();
    await page.route('**/api/v1/topology', (route) => route.fulfill({ json }));
    await visit(page, '/map', 'Worst first');
    const place = async (name: string) =>
      page.getByRole('img').getByText(name).first().boundingBox();
    const span = async (side: 'x' | 'y') => (await place('dc'))[side] - (await place('edge'))[side];
    const [before, fittedSpan] = [await place('core'), await span('x')];
    const middle = before.x + before.width / 2;
    await page.mouse.move(middle, before.y);
    await page.mouse.down();
    await page.mouse.move(middle + 40, before.y, { steps: 2 });
    await page.mouse.up();
    await eventually(async () => expect((await place('core')).x).toBeCloseTo(before.x + 40, 0));
    expect(page.url()).not.toContain('node=');
    await page.mouse.wheel(0, -100);
    await eventually(async () => (await span('x')) > fittedSpan + 10);
    await page.mouse.click(middle + 40, before.y - 5);
    await page.getByRole('heading', { name: 'core' }).waitFor();
    await page.setViewportSize({ width: 375, height: 800 });
    await eventually(async () => (await span('y')) > 100);
  });

  test('axe does find a fault that is put into the page', async () => {
    const page = await openPage(browser, url);
    await visit(page, '/nowhere', 'There is no such page');
    await page.evaluate('document.querySelector("main strong").style.color = "#ddd"');
    expect(await seriousViolations(page)).toEqual([expect.stringContaining('color-contrast')]);
  });

  test('adds and ends a silence, and keeps the form when it is refused', async () => {
    const page = await openPage(browser, `${url}#/system/silences`);
    await press(page, 'New silence');
    await page.getByLabel('Reason').fill('Firmware upgrade');
    await press(page, 'Silence');
    await page.getByRole('alert').getByText('Say what to silence').waitFor();
    await page.getByLabel('Device', { exact: true }).fill('access-*');
    await press(page, 'Silence');
    const row = page.getByRole('row', { name: /device access-\*.*Firmware upgrade/ });
    await row.waitFor();
    await expectAccessible(page);
    await row.getByRole('button', { name: 'End now' }).click();
    await row.waitFor({ state: 'detached' });
  });

  test('adds, changes and removes a collection job', async () => {
    const page = await openPage(browser, `${url}#/reports/jobs`);
    await press(page, 'New job');
    await page.getByLabel('Name').fill('uplinks');
    await page.getByLabel('Targets').fill('edge | wan\ncore');
    await expectAccessible(page);
    await press(page, 'Add job');
    await page.getByRole('row', { name: /uplinks.*edge \| wan, core.*30 min/ }).waitFor();
    await press(page, 'Change');
    await page.getByLabel('Interval').fill('5');
    await press(page, 'Save');
    await page.getByRole('row', { name: /uplinks.* 5 min/ }).waitFor();
    await expectAccessible(page);
    await press(page, 'Remove');
    await page.getByRole('dialog').getByRole('button', { name: 'Remove' }).click();
    await sees(page, 'None. A job keeps');
  });
});
