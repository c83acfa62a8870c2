import {
  type Counts,
  MEASURES,
  type Measure,
  type SenderDetail,
  type Traffic,
  type WindowReport,
} from './count/traffic.ts';

/** Answers cover the newest windows that together span this long. */
const SPAN_MS = 3_000;
const STALE_WINDOWS = 3;
const MIN_STALE_MS = 10_000;

/** Which packets a question about a measure is about, and their bytes. */
const SCOPES: Record<Measure, { packets: keyof Traffic; bytes: keyof Traffic }> = {
  packets: { packets: 'packets', bytes: 'bytes' },
  bytes: { packets: 'packets', bytes: 'bytes' },
  broadcast: { packets: 'broadcast', bytes: 'broadcastBytes' },
  multicast: { packets: 'multicast', bytes: 'multicastBytes' },
};

export interface RankedSender {
  mac: string | null;
  ip: string | null;
  perSecond: number;
  sharePercent: number;
}

export interface RankedService {
  service: string;
  packetPercent: number;
  bytePercent: number;
}

export function parseMeasure(value: unknown): Measure {
  const measure = MEASURES.find((each) => each === value);
  if (measure === undefined) throw new Error(`the measure must be one of ${MEASURES.join(', ')}`);
  return measure;
}

function sum<T>(items: readonly T[], amountOf: (item: T) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0);
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}

function percent(part: number, whole: number): number {
  return whole > 0 ? rounded((100 * part) / whole) : 0;
}

/** The last few seconds of one segment, from which questions are answered. */
export class RecentTraffic {
  private readonly staleMs: number;
  private readonly clockMs: () => number;
  private reports: WindowReport[] = [];
  private addedMs = Number.NEGATIVE_INFINITY;

  constructor(windowMs: number, clockMs: () => number = () => performance.now()) {
    this.staleMs = Math.max(MIN_STALE_MS, STALE_WINDOWS * windowMs);
    this.clockMs = clockMs;
  }

  /** Where the newest window came from, unless it is stale. */
  get source(): WindowReport['source'] | undefined {
    return this.clockMs() - this.addedMs > this.staleMs ? undefined : this.reports.at(-1)?.source;
  }

  add(report: WindowReport): void {
    const spanStartMs = report.endMs - SPAN_MS;
    const inSpan = ({ endMs }: WindowReport): boolean =>
      endMs > spanStartMs && endMs < report.endMs;
    this.reports = [...this.reports.filter(inSpan), report];
    this.addedMs = this.clockMs();
  }

  senders(table: 'hosts' | 'talkers', measure: Measure): RankedSender[] {
    const windows = this.windows();
    const seconds = sum(this.reports, (report) => report.durationMs) / 1_000;
    const total = sum(windows, (counts) => counts[measure]);
    const identity = (sender: SenderDetail): string =>
      (table === 'hosts' ? (sender.mac ?? sender.ip) : sender.ip) ?? '';
    const active = windows.flatMap((counts) => counts[table]).filter((each) => each[measure] > 0);
    const ranked = groupBy(active, identity).map(([, sightings]) => {
      const amount = sum(sightings, (sender) => sender[measure]);
      const busiestFirst = sightings.toSorted((a, b) => b[measure] - a[measure]);
      return {
        mac: busiestFirst.find((sender) => sender.mac)?.mac ?? null,
        ip: busiestFirst.find((sender) => sender.ip)?.ip ?? null,
        perSecond: rounded(amount / seconds),
        sharePercent: percent(amount, total),
      };
    });
    return ranked.sort((a, b) => b.perSecond - a.perSecond);
  }

  /** `host` is a MAC or an IP address. Shares are of what that host sent. */
  services(host: string, measure: Measure): RankedService[] {
    const { packets, bytes } = SCOPES[measure];
    const sightings = this.windows().flatMap(
      ({ hosts, talkers }) =>
        hosts.find(({ mac }) => mac === host) ?? talkers.find(({ ip }) => ip === host) ?? [],
    );
    const used = sightings.flatMap((each) => each.services).filter((each) => each[packets] > 0);
    const share = (parts: Traffic[], column: keyof Traffic): number =>
      percent(
        sum(parts, (part) => part[column]),
        sum(sightings, (sender) => sender[column]),
      );
    const ranked = groupBy(used, (each) => each.service).map(([service, parts]) => ({
      service,
      packetPercent: share(parts, packets),
      bytePercent: share(parts, bytes),
    }));
    const order = measure === 'bytes' ? 'bytePercent' : 'packetPercent';
    return ranked.sort((a, b) => b[order] - a[order]);
  }

  private windows(): Counts[] {
    if (this.source === undefined) throw new Error('no traffic was counted there just now');
    return this.reports.map((report) => report.counts);
  }
}
