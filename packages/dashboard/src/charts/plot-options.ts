import type { SeriesReply } from '@netverdict/manager';
import uPlot from 'uplot';
import { themeColor } from '../app/theme.ts';
import { formatMetric } from '../format/numbers.ts';

const LINE_COLORS = ['accent', 'second'];
/** Each metric has these columns, in this order. */
const COLUMNS = ['value', 'high', 'low'] as const;
const DAY_MS = 86_400_000;

export function plotData({ series }: SeriesReply): uPlot.AlignedData {
  const tables = series.map(({ points }) => [
    points.map(({ timeMs }) => timeMs),
    ...COLUMNS.map((column) => points.map((point) => point[column])),
  ]);
  return uPlot.join(tables as uPlot.AlignedData[]);
}

function translucent(name: string, opacity: number): string {
  return themeColor(name).replace('rgb(', 'rgba(').replace(')', `, ${opacity})`);
}

/** A value between two gaps has no line, so it gets a dot. */
function lonePoints(plot: uPlot, seriesIndex: number): number[] {
  const values = [...(plot.data[seriesIndex] ?? [])];
  const isLone = (index: number): boolean =>
    values[index] != null && values[index - 1] == null && values[index + 1] == null;
  return [...values.keys()].filter(isLone);
}

function seriesOf(index: number): uPlot.Series[] {
  const stroke = themeColor(LINE_COLORS[index] ?? 'muted');
  const points = { show: true, size: 4, fill: stroke, filter: lonePoints };
  const bound = { stroke: 'transparent', points: { show: false } };
  return [{ stroke, width: 1.75, dash: index > 0 ? [6, 4] : undefined, points }, bound, bound];
}

function timeLabels(
  plot: uPlot,
  ticks: number[],
  _axis: number,
  _space: number,
  stepMs: number,
): string[] {
  const { min = 0, max = 0 } = plot.scales.x ?? {};
  const day = { month: 'short', day: 'numeric' } as const;
  const clock = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const;
  const format = new Intl.DateTimeFormat(undefined, {
    ...(stepMs >= DAY_MS ? day : clock),
    ...(stepMs < DAY_MS && max - min > 1.5 * DAY_MS && { weekday: 'short' }),
    ...(stepMs < 60_000 && { second: '2-digit' }),
  });
  return ticks.map((tick) => format.format(tick));
}

function axesOf(metric: string): uPlot.Axis[] {
  const common = {
    stroke: themeColor('muted'),
    font: `11px ${getComputedStyle(document.body).fontFamily}`,
    ticks: { show: false },
    grid: { stroke: themeColor('line'), width: 1 },
  };
  const values = (_plot: uPlot, ticks: number[]): string[] =>
    ticks.map((tick) => formatMetric(metric, tick));
  return [
    { ...common, grid: { show: false }, size: 26, space: 58, values: timeLabels },
    { ...common, size: 70, space: 32, values },
  ];
}

export interface PlotContent {
  reply: SeriesReply;
  /** When the incident began. */
  markMs?: number;
}

function markPainter(content: () => PlotContent): (plot: uPlot) => void {
  const [shade, ink] = [translucent('major', 0.16), themeColor('critical')];
  return (plot): void => {
    const { ctx, bbox } = plot;
    const { reply, markMs } = content();
    const xOf = (timeMs: number): number =>
      Math.min(bbox.left + bbox.width, Math.max(bbox.left, plot.valToPos(timeMs, 'x', true)));
    ctx.save();
    ctx.fillStyle = shade;
    for (const { fromMs, toMs } of reply.series.flatMap(({ anomalies }) => anomalies)) {
      const width = Math.max(2, xOf(toMs ?? reply.toMs) - xOf(fromMs));
      ctx.fillRect(xOf(fromMs), bbox.top, width, bbox.height);
    }
    ctx.fillStyle = ink;
    if (markMs !== undefined) ctx.fillRect(xOf(markMs), bbox.top, uPlot.pxRatio, bbox.height);
    ctx.restore();
  };
}

/** `content` gives the latest data, so that a refresh needs no new plot. */
export function plotOptions(
  content: () => PlotContent,
  onPoint: (timeMs: number | undefined) => void,
): Omit<uPlot.Options, 'width' | 'height'> {
  const { series } = content().reply;
  const leastTop = series[0]?.metric.endsWith('Ms') ? 0.1 : 1;
  const indexes = [...series.keys()];
  return {
    ms: 1,
    legend: { show: false },
    padding: [8, 24, 0, 0],
    cursor: { y: false, drag: { x: false }, points: { show: false } },
    series: [{}, ...indexes.flatMap(seriesOf)],
    bands: indexes.map((index) => ({
      series: [index * COLUMNS.length + 2, index * COLUMNS.length + 3],
      fill: translucent(LINE_COLORS[index] ?? 'muted', 0.14),
    })),
    axes: axesOf(series[0]?.metric ?? ''),
    scales: {
      // The axis runs to the end of the range, so that data that stopped is seen to have stopped.
      x: { range: (plot): uPlot.Range.MinMax => [plot.data[0][0] ?? 0, content().reply.toMs] },
      y: {
        range: (_plot, min, max): uPlot.Range.MinMax => [
          Math.min(0, min),
          Math.max(max * 1.1, leastTop),
        ],
      },
    },
    hooks: {
      drawAxes: [markPainter(content)],
      setCursor: [({ data, cursor }): void => onPoint(data[0][cursor.idx ?? -1])],
    },
  };
}
