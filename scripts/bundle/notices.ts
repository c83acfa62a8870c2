import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const LIBRARY_FOLDER = /^.*\/node_modules\/(@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i;

const INTRODUCTION = `# Third-party notices

The libraries below are bundled into this folder. Those in the dashboard are listed in
packages/dashboard/dist/licenses.md.

cli/vendor holds an unchanged build of nats-server, copyright The NATS Authors, under the Apache
License 2.0, whose text is in LICENSE. Its source, with the licences of the Go modules in it, is at
https://github.com/nats-io/nats-server.`;

function noticeOf(folder: string): string {
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((name) => NOTICE_FILE.test(name))
    .map((name) => readFileSync(join(folder, name), 'utf8').trim());
  const heading = `## ${manifest.name} - ${manifest.version} (${manifest.license})`;
  return [heading, ...(texts.length > 0 ? texts : [noticeInReadme(folder)])].join('\n\n');
}

/** Some libraries have no licence file, and end their README with the text. */
function noticeInReadme(folder: string): string {
  const readme = readdirSync(folder).find((name) => /^readme\.md$/i.test(name));
  const text = readme ? readFileSync(join(folder, readme), 'utf8') : '';
  const [, section] = text.split(/^#+ *licen[cs]e.*$/im);
  return section?.trim().replace(/^#+ */gm, '') ?? 'The package holds no licence text.';
}

/** The licence texts of the libraries that the given files belong to. */
export function noticesFor(files: string[]): string {
  const folders = new Set(files.flatMap((file) => LIBRARY_FOLDER.exec(file)?.[0] ?? []));
  const notices = new Set([...folders].map(noticeOf).sort());
  return `${[INTRODUCTION, ...notices].join('\n\n')}\n`;
}
