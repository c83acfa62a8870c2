import { setTimeout as sleep } from 'node:timers/promises';
import type { Assignment, FlowWindow } from '@netverdict/proto';
import type { Collector, CollectorContext } from '../collector.ts';
import { leaders, toHostTraffic, type WindowReport } from './count/traffic.ts';
import { runExportListener } from './export/export-listener.ts';
import { runCaptureProcess } from './live/capture-process.ts';
import { withDefaults } from './options.ts';
import { RecentTraffic } from './recent-traffic.ts';
import { flowSkills } from './skills.ts';

/** Per measure. More are kept for questions than are published. */
const KEPT_LEADERS = 20;
const PUBLISHED_LEADERS = 5;
const PUBLISHED_SERVICES = 20;
const FIRST_RETRY_MS = 500;
const MAX_RETRY_MS = 10_000;

/** Counts windows until it fails or the run ends, and resolves with the reason. */
type Source = (onReport: (report: WindowReport) => void, onWorking: () => void) => Promise<string>;

/** Counts the traffic of segments, by live capture or from the flows that routers export. */
export function createFlowCollector(): Collector {
  return {
    name: 'flows',
    share: ({ agent, intervals, collectors }: Assignment): unknown => [
      agent.capture,
      agent.flowExport,
      intervals.flowsMs,
      collectors.flows,
    ],
    run,
  };
}

async function run(context: CollectorContext): Promise<void> {
  const { agent, intervals } = context.assignment;
  const segments = new Map<string, RecentTraffic>();
  for (const { segment } of [...agent.capture, ...agent.flowExport]) {
    segments.set(segment, new RecentTraffic(intervals.flowsMs));
  }
  if (segments.size === 0) return;
  for (const skill of flowSkills(segments)) context.offer(skill);

  const problems = new Map<Source, string>();
  const showProblem = (source: Source, problem: string | undefined): void => {
    if (problems.get(source) === problem) return;
    if (problem === undefined) problems.delete(source);
    else problems.set(source, problem);
    context.setProblem([...new Set(problems.values())].join('; ') || undefined);
  };
  const running = [...segments].flatMap(([segment, recent]) =>
    sourcesOf(segment, context).map((source) =>
      keepRunning(source, context.signal, showProblem, (report) => {
        // Both would count the same packets, so exports only stand in for a failed capture.
        if (report.source !== 'capture' && recent.source === 'capture') return;
        recent.add(report);
        context.emit({ type: 'flows', timeMs: report.endMs, flows: toWindow(segment, report) });
      }),
    ),
  );
  await Promise.all(running);
}

function sourcesOf(segment: string, { assignment, signal, log }: CollectorContext): Source[] {
  const settings = {
    windowMs: assignment.intervals.flowsMs,
    top: KEPT_LEADERS,
    options: withDefaults(assignment.collectors.flows),
  };
  const captures = assignment.agent.capture.filter((each) => each.segment === segment);
  const sources: Source[] = [];
  if (captures.length > 0) {
    sources.push((onReport) => runCaptureProcess({ ...settings, captures }, signal, onReport));
  }
  const exports = assignment.agent.flowExport.filter((each) => each.segment === segment);
  if (exports.length > 0) {
    const { options, ...counting } = settings;
    const job = { ...options, ...counting, log, addresses: exports.map((each) => each.listen) };
    sources.push((onReport, onListening) =>
      runExportListener({ ...job, onListening }, signal, onReport),
    );
  }
  return sources;
}

async function keepRunning(
  source: Source,
  signal: AbortSignal,
  showProblem: (source: Source, problem: string | undefined) => void,
  onReport: (report: WindowReport) => void,
): Promise<void> {
  let retryMs = FIRST_RETRY_MS;
  const onWorking = (): void => {
    retryMs = FIRST_RETRY_MS;
    showProblem(source, undefined);
  };
  while (!signal.aborted) {
    const problem = await source((report) => {
      onWorking();
      onReport(report);
    }, onWorking);
    if (signal.aborted) return;
    showProblem(source, problem);
    await sleep(retryMs, undefined, { signal }).catch(() => undefined);
    retryMs = Math.min(2 * retryMs, MAX_RETRY_MS);
  }
}

function toWindow(segment: string, report: WindowReport): FlowWindow {
  const { source, durationMs, dropped } = report;
  const { hosts, talkers, topServices, ...totals } = report.counts;
  const topHosts = leaders(hosts, PUBLISHED_LEADERS, (host, measure) => host[measure]);
  return {
    segment,
    source,
    durationMs,
    dropped,
    ...totals,
    topHosts: topHosts.map(toHostTraffic),
    topServices: topServices.slice(0, PUBLISHED_SERVICES),
  };
}
