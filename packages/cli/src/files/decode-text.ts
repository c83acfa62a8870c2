import { isUtf8 } from 'node:buffer';
import { InputError } from '@netverdict/proto';
import iconv from 'iconv-lite';

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const WIDE_MARKS: [mark: number[], encoding: string][] = [
  [[0xff, 0xfe, 0, 0], 'utf-32le'],
  [[0, 0, 0xfe, 0xff], 'utf-32be'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
];
/** A zip archive, as in `.xlsx` and `.ods`, and the older `.xls`. */
const WORKBOOK_MARKS = [
  [0x50, 0x4b, 0x03, 0x04],
  [0xd0, 0xcf, 0x11, 0xe0],
];

// These match bytes that were read as Latin-1, one character each.
const UTF8_LETTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}/;
/** Western words have an accent here and there. Other scripts have nothing else. */
const OTHER_SCRIPT = /[\xa1-\xff]{4}|(?:[\x81-\x9f][@-\xfc]){3}/;
const COMMENT = /^\s*#\s/;

const NAME_THE_ENCODING =
  'save it as UTF-8, or set NETVERDICT_ENCODING (for example to windows-1250 or gbk)';

function startsWith(bytes: Buffer, mark: number[]): boolean {
  return mark.every((byte, at) => bytes[at] === byte);
}

/** The encoding that the bytes themselves show, if it is a wide one. */
function wideEncoding(bytes: Buffer): string | undefined {
  const marked = WIDE_MARKS.find(([mark]) => startsWith(bytes, mark));
  if (marked) return marked[1];
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] !== 0 ? 'utf-16be' : undefined;
}

function refuseBinary(path: string, text: string): void {
  const at = text.indexOf('\0');
  if (at < 0) return;
  const line = text.slice(0, at).split('\n').length;
  throw new InputError(`${path}:${line}: a NUL byte; this is not a text file`);
}

/** In a code page of two-byte letters, some pairs are UTF-8 by chance, but most are not. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const letters = bytes.toString('utf8').replace(/\p{ASCII}+/gu, '');
  const sound = letters.replaceAll('\ufffd', '');
  return startsWith(bytes, UTF8_MARK) || 2 * sound.length >= letters.length;
}

/**
 * For bytes that are not UTF-8. A code page cannot be read off them, so unless the user names one,
 * only what looks like Western text is read, and that is said aloud.
 */
function codePage(path: string, bytes: Buffer): string {
  const raw = bytes.toString('latin1');
  refuseBinary(path, raw);
  const chosen = process.env.NETVERDICT_ENCODING;
  if (chosen && !iconv.encodingExists(chosen)) {
    throw new InputError(`NETVERDICT_ENCODING: ${chosen} is not a known encoding`);
  }
  if (chosen && !startsWith(bytes, UTF8_MARK)) return chosen;

  const lines = raw.split(/\r\n?|\n/);
  const firstBad = lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
  const place = `${path}:${firstBad + 1}`;
  if (isMostlyUtf8(bytes)) {
    throw new InputError(
      `${place}: a byte here is not UTF-8, though other letters in the file are. Type this line ` +
        `again. If the whole file is in a code page, ${NAME_THE_ENCODING}.`,
    );
  }
  const content = lines.filter((line) => !COMMENT.test(line)).join('\n');
  if (OTHER_SCRIPT.test(content) || UTF8_LETTER.test(content)) {
    throw new InputError(`${place}: neither UTF-8 nor windows-1252; ${NAME_THE_ENCODING}`);
  }
  const warning = `not UTF-8, so read as windows-1252. If letters look wrong, ${NAME_THE_ENCODING}`;
  process.stderr.write(`${place}: ${warning}.\n`);
  return 'windows-1252';
}

/** The text of a file however it was saved, without a mark and with `\n` endings. */
export function decodeText(path: string, bytes: Buffer): string {
  if (WORKBOOK_MARKS.some((mark) => startsWith(bytes, mark))) {
    throw new InputError(`${path}: a workbook or an archive, not text; save a sheet as CSV`);
  }
  const encoding = wideEncoding(bytes) ?? (isUtf8(bytes) ? 'utf-8' : codePage(path, bytes));
  const text = iconv.decode(bytes, encoding).replace(/\r\n?/g, '\n');
  refuseBinary(path, text);
  return text;
}
