import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import axe from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { expect } from 'vitest';
import { cleanUpLater, findProgram, ROOT } from '../kit/index.ts';

/** This only ends a hang. */
const TIMEOUT_MS = 60_000;

const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Builds the page if it is stale, and starts Chromium. */
export async function startBrowser(): Promise<Browser> {
  execFileSync(join(ROOT, 'scripts/build'), { stdio: 'pipe' });
  const browser = await chromium.launch({
    executablePath: findProgram('chromium'),
    args: QUIET_FLAGS,
  });
  cleanUpLater(() => browser.close());
  return browser;
}

/** The test fails if the page throws, breaks its security policy or asks another origin. */
export async function openPage(
  browser: Browser,
  url: string,
  options?: BrowserContextOptions,
): Promise<Page> {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(TIMEOUT_MS);
  const page = await context.newPage();
  const offences: string[] = [];
  page.on('pageerror', ({ message }) => offences.push(message));
  page.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) offences.push(message.text());
  });
  page.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) offences.push(request.url());
  });
  cleanUpLater(async () => {
    await context.close();
    expect(offences).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** Goes to a view and waits until it shows `text` and has loaded every part. */
export async function visit(page: Page, path: string, text: string | RegExp): Promise<void> {
  await page.goto(new URL(`#${path}`, page.url()).href);
  await page.getByRole('main').getByText(text).filter({ visible: true }).first().waitFor();
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  expect(await page.getByText(/could not be (loaded|shown)|^Not found$/).count(), path).toBe(0);
}

export function press(page: Page, name: string): Promise<void> {
  return page.getByRole('button', { name, exact: true }).click();
}

export async function seriousViolations(page: Page): Promise<string[]> {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>(
    'axe.run({ resultTypes: ["violations"] })',
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** Runs axe on a light, wide screen and on a dark phone, which must not scroll sideways. */
export async function expectAccessible(page: Page): Promise<void> {
  for (const [colorScheme, width] of [
    ['dark', 375],
    ['light', 1280],
  ] as const) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    const where = `${page.url()}, ${colorScheme}`;
    expect.soft(await seriousViolations(page), where).toEqual([]);
    expect
      .soft(await page.evaluate('document.documentElement.scrollWidth'), where)
      .toBeLessThanOrEqual(width);
  }
}
