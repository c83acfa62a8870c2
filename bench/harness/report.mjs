export function quantile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}

export const median = (values) => quantile(values, 0.5);

function format(value) {
  if (typeof value !== 'number') return value ?? '';
  const digits = Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : {};
  return value.toLocaleString('en', { maximumFractionDigits: 0, ...digits });
}

/** Prints a Markdown table with one column for each entry, and one line for each figure. */
export function printTable(title, columns) {
  const entries = Object.values(columns);
  const figures = [...new Set(entries.flatMap(Object.keys))];
  const lines = [
    ['', ...Object.keys(columns)],
    ...figures.map((figure) => [figure, ...entries.map((entry) => format(entry[figure]))]),
  ];
  const widths = lines[0].map((_, at) => Math.max(...lines.map((line) => line[at].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  const pad = (cell, at) => (at === 0 ? cell.padEnd(widths[at]) : cell.padStart(widths[at]));
  console.log(`\n${title}\n`);
  for (const line of lines) console.log(`| ${line.map(pad).join(' | ')} |`);
}

/** Runs the contenders in turn, so that they share the machine's moods. Lists each one's results. */
export async function takeTurns(rounds, contenders) {
  const results = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(contenders)) results[name].push(await run());
  }
  return results;
}

export function medianFigures(runs) {
  const figures = Object.keys(runs[0]);
  return Object.fromEntries(figures.map((name) => [name, median(runs.map((run) => run[name]))]));
}

/** Prints medians. The first contender is the peer, and the first figure is compared with its. */
export async function compare(title, rounds, contenders) {
  const results = Object.entries(await takeTurns(rounds, contenders));
  const medians = results.map(([name, runs]) => [name, medianFigures(runs)]);
  const [peer, peerFigures] = medians[0];
  const [[figure, peerValue]] = Object.entries(peerFigures);
  const columns = medians.map(([name, figures]) => [
    name,
    { [figure]: figures[figure], [`Times ${peer}`]: figures[figure] / peerValue, ...figures },
  ]);
  printTable(`${title}; medians of ${rounds}`, Object.fromEntries(columns));
}
