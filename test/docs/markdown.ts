import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../kit/index.ts';

const FENCED = /^( *)```(\w*).*\n([\s\S]*?)^ *```$/gm;
const CODE_SPAN = /`([^`]+)`/g;

export interface Block {
  language: string;
  text: string;
  line: number;
}

export interface Page {
  blocks: Block[];
  codeSpans: string[];
  links: string[];
  /** Of its headings, as GitHub makes them. */
  anchors: string[];
}

/** Paths from the root. */
export function listPages(): string[] {
  const folders = readdirSync(ROOT).filter((name) => /^(docs|deploy|examples)$/.test(name));
  const files = folders.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((file) =>
      join(folder, file),
    ),
  );
  return ['README.md', 'test/lab/README.md', ...files.filter((file) => file.endsWith('.md'))];
}

function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

export function readPage(path: string): Page {
  const text = readFileSync(path, 'utf8');
  const prose = text.replace(FENCED, '');
  const groups = (from: string, pattern: RegExp): string[] =>
    [...from.matchAll(pattern)].map(([, group]) => group as string);
  return {
    blocks: [...text.matchAll(FENCED)].map(
      ({ 1: indent, 2: language = '', 3: body = '', index }) => ({
        language,
        text: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
        line: text.slice(0, index).split('\n').length,
      }),
    ),
    codeSpans: groups(prose, CODE_SPAN).map((span) => span.replace(/\s+/g, ' ')),
    links: groups(prose.replace(CODE_SPAN, ''), /\]\(([^)\s]+)[^)]*\)/g),
    anchors: groups(prose, /^#+ (.*)$/gm).map(anchorOf),
  };
}
