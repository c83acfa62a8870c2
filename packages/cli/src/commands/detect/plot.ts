import { formatQuantity } from '@netverdict/detectors';
import { printable } from '../../output.ts';
import type { RowResult } from './print-results.ts';

const [WIDTH, HEIGHT] = [1_200, 400];
const [LEFT, RIGHT, TOP, BOTTOM] = [64, WIDTH - 16, 36, HEIGHT - 28];
const GRID_LINES = 5;
const MAX_MARKED_ALARMS = 2_000;

interface Scales {
  x(timeMs: number): number;
  y(value: number): number;
  least: number;
  most: number;
}

/** The extremes of the rows that fall on one pixel column. */
interface Column {
  x: number;
  values: number[];
  band: number[];
}

function escaped(text: string): string {
  return printable(text).replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function extend(extremes: number[], ...values: number[]): void {
  extremes.splice(0, 2, Math.min(...extremes, ...values), Math.max(...extremes, ...values));
}

function scalesOf(rows: readonly RowResult[]): Scales {
  const extremes: number[] = [];
  for (const { value } of rows) extend(extremes, value ?? 0);
  const [lowest = 0, highest = 1] = extremes;
  const room = (highest - lowest || Math.abs(highest) || 1) / 20;
  const [least, most] = [lowest >= 0 ? Math.max(0, lowest - room) : lowest - room, highest + room];
  const firstMs = rows[0]?.timeMs ?? 0;
  const spanMs = (rows.at(-1)?.timeMs ?? 0) - firstMs || 1;
  const share = (value: number): number =>
    Math.min(1, Math.max(0, (value - least) / (most - least)));
  return {
    x: (timeMs) => Math.round(LEFT + ((RIGHT - LEFT) * (timeMs - firstMs)) / spanMs),
    y: (value) => Math.round(10 * (BOTTOM - (BOTTOM - TOP) * share(value))) / 10,
    least,
    most,
  };
}

function columnsOf(rows: readonly RowResult[], scales: Scales): Column[] {
  const columns = new Map<number, Column>();
  for (const { timeMs, value, expected } of rows) {
    const x = scales.x(timeMs);
    const column = columns.get(x) ?? { x, values: [], band: [] };
    columns.set(x, column);
    extend(column.values, scales.y(value ?? 0));
    if (expected) extend(column.band, ...expected.map(scales.y));
  }
  return [...columns.values()];
}

function grid({ y, least, most }: Scales): string[] {
  return Array.from({ length: GRID_LINES }, (_, line) => {
    const value = least + ((most - least) * line) / (GRID_LINES - 1);
    const label = `<text x="${LEFT - 6}" y="${y(value) + 4}" text-anchor="end">`;
    const rule = `<path d="M${LEFT} ${y(value)}H${RIGHT}" stroke="#ddd"/>`;
    return `${rule}${label}${formatQuantity(value)}</text>`;
  });
}

function alarmMark({ timeMs, value, timestamp, explanation }: RowResult, { x, y }: Scales): string {
  const title = `<title>${escaped(`${timestamp}: ${explanation}`)}</title>`;
  return `<circle cx="${x(timeMs)}" cy="${y(value ?? 0)}" r="4" fill="#c62828">${title}</circle>`;
}

/** The values over their expected band, with a dot on each alarm. */
export function plotSvg(results: readonly RowResult[], title: string): string {
  const rows = results.filter(({ value, status }) => value !== null && status !== 'unknown');
  const scales = scalesOf(rows);
  const columns = columnsOf(rows, scales);
  const banded = columns.filter(({ band }) => band.length > 0);
  const edge = (side: number): string[] => banded.map(({ x, band }) => `${x},${band[side]}`);
  const line = columns.flatMap(({ x, values }) => values.map((y) => `${x},${y}`));
  const alarms = rows.filter(({ alarm }) => alarm).slice(0, MAX_MARKED_ALARMS);
  const [first, last] = [rows[0], rows.at(-1)].map((row) => escaped(row?.timestamp ?? ''));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img"`,
    ` font-family="sans-serif" font-size="12"><title>${escaped(title)}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    `<text x="${LEFT}" y="20" font-size="14">${escaped(title)}</text>`,
    `<polygon points="${[...edge(0), ...edge(1).reverse()].join(' ')}" fill="#d6e6f5"/>`,
    ...grid(scales),
    `<polyline points="${line.join(' ')}" fill="none" stroke="#14508c"/>`,
    ...alarms.map((row) => alarmMark(row, scales)),
    `<text x="${LEFT}" y="${HEIGHT - 8}">${first}</text>`,
    `<text x="${RIGHT}" y="${HEIGHT - 8}" text-anchor="end">${last}</text>`,
    '</svg>\n',
  ].join('\n');
}

/** The plot with a list of the alarms, as a page that needs no other file. */
export function plotHtml(results: readonly RowResult[], title: string): string {
  const items = results
    .filter(({ alarm }) => alarm)
    .map(({ timestamp, explanation }) => `<li>${escaped(`${timestamp}: ${explanation}`)}</li>`);
  return [
    `<!doctype html><html lang="en"><meta charset="utf-8"><title>${escaped(title)}</title>`,
    '<body style="font-family: sans-serif">',
    plotSvg(results, title),
    `<ol>${items.join('\n')}</ol></body></html>\n`,
  ].join('\n');
}
