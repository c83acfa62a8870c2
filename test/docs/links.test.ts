import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../kit/index.ts';
import { listPages, readPage } from './markdown.ts';

function isBroken(link: string, page: string) {
  if (/^[a-z]+:/.test(link)) return false;
  const [file, anchor] = decodeURI(link).split('#');
  const target = file ? join(dirname(page), file) : page;
  if (!existsSync(target)) return true;
  return Boolean(anchor) && target.endsWith('.md') && !readPage(target).anchors.includes(anchor!);
}

test.each(listPages())('the links of %s lead somewhere', (name) => {
  const page = join(ROOT, name);
  expect(readPage(page).links.filter((link) => isBroken(link, page))).toEqual([]);
});

test.each(['absent.md', 'docs/install.md#absent', '#absent'])('%s counts as broken', (link) => {
  expect(isBroken(link, join(ROOT, 'README.md'))).toBe(true);
});
