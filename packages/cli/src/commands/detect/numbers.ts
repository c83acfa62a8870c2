export type DecimalMark = 'point' | 'comma';

const MISSING = /^(|-|–|\?|u|na|#?n\/a|-?nan|null|none|nil|unknown|[+-]?inf(inity)?)$/i;
const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = {
  point: /^[+-]?\d{1,3}(,\d{2,3})*,\d{3}(\.\d*)?$/,
  comma: /^[+-]?\d{1,3}(\.\d{3})+(,\d*)?$/,
};
/** `1,234` and `1.234` can each be about one, or about a thousand. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** Takes out the grouping by spaces or apostrophes, typographic signs and a percent sign. */
function bare(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/^'|\s*%$|(?<=\d)[\s'’](?=\d{3})/g, '')
    .replace(/^[−–]/, '-');
}

/** NaN for a missing value, and undefined for what is no number. */
export function parseNumber(text: string, mark: DecimalMark): number | undefined {
  if (mark === 'point' && PLAIN.test(text)) return Number(text);
  if (MISSING.test(text)) return Number.NaN;
  let digits = bare(text);
  if (GROUPED[mark].test(digits)) digits = digits.replaceAll(mark === 'point' ? ',' : '.', '');
  if (mark === 'comma') digits = digits.includes('.') ? '' : digits.replace(',', '.');
  return PLAIN.test(digits) ? Number(digits) : undefined;
}

export function looksLikeNumber(text: string): boolean {
  return Number.isFinite(parseNumber(text, 'point') ?? parseNumber(text, 'comma'));
}

/** The mark that a column's cells show, or else the first cell that could be read both ways. */
export function findDecimalMark(cells: readonly string[]): DecimalMark | { ambiguous: number } {
  let ambiguous = -1;
  for (const [index, cell] of cells.entries()) {
    if (!/[.,]/.test(cell)) continue;
    if (!EITHER.test(bare(cell))) {
      return parseNumber(cell, 'point') === undefined ? 'comma' : 'point';
    }
    if (ambiguous < 0 && cell.includes(',')) ambiguous = index;
  }
  return ambiguous < 0 ? 'point' : { ambiguous };
}
