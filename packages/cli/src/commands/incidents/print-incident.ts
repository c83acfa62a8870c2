import type { Cause, Evidence, Incident } from '@netverdict/proto';
import { printLines, printTable } from '../../output.ts';
import { formatSeconds, formatTime } from '../../times.ts';

const MAX_AFFECTED_SHOWN = 50;

function statusOf(incident: Incident): string {
  const isOpen = incident.state === 'open';
  const marks = {
    [incident.state]: true,
    resolved: incident.resolution !== null,
    merged: incident.mergedInto !== null,
    acknowledged: isOpen && incident.acknowledged !== null,
    silenced: isOpen && incident.silencedBy.length > 0,
    flapping: isOpen && incident.flapping,
    recovering: incident.recovering && !incident.flapping,
    stale: isOpen && incident.stale,
  };
  return Object.keys(marks)
    .filter((mark) => marks[mark])
    .join(', ');
}

function lasted({ openedAt, clearedAt }: Incident): string {
  const endMs = clearedAt === null ? Date.now() : Date.parse(clearedAt);
  return formatSeconds((endMs - Date.parse(openedAt)) / 1_000);
}

export interface IncidentPage {
  incidents: Incident[];
  total: number;
}

export function printIncidents({ incidents, total }: IncidentPage): void {
  if (total === 0) {
    printLines(['No incidents.']);
    return;
  }
  printTable(
    ['ID', 'SEVERITY', 'STATE', 'LASTED', 'SITE', 'OWNER', 'SUMMARY'],
    incidents.map((each) => {
      const { id, severity, site, owner, summary } = each;
      return [id, severity, statusOf(each), lasted(each), site, owner, summary];
    }),
  );
  if (total > incidents.length) printLines([`${incidents.length} of ${total}; see --limit.`]);
}

function describeCause(cause: Cause): string {
  const words = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(' ');
  const { kind, device, peer, agent, segment, host, service } = cause;
  return [
    words(kind, device && 'at', device, cause.interface),
    peer && words('towards', peer.device, peer.interface),
    agent && `agent ${agent}`,
    segment && `segment ${segment}`,
    host && words('host', host.ip, host.mac, host.vendor && `(${host.vendor})`),
    service && `service ${service}`,
  ]
    .filter(Boolean)
    .join(', ');
}

function describeAffected(affected: string[]): string | undefined {
  const more = affected.length - MAX_AFFECTED_SHOWN;
  const shown = affected.slice(0, MAX_AFFECTED_SHOWN).join(', ');
  return more > 0 ? `${shown} and ${more} more` : shown;
}

/** The sentence, then the rule, the KQML messages or the ranked paths behind it. */
function evidenceLines({ type, at, text, details = {} }: Evidence): string[] {
  const { when, source, messages, paths } = details;
  const behind: string[] = [];
  if (typeof when === 'string') behind.push(`when: ${when.replace(/\s+/g, ' ')}`);
  if (typeof when === 'string' && typeof source === 'string') behind.push(`from: ${source}`);
  if (Array.isArray(messages)) behind.push(...messages.map(String));
  if (type === 'propagation' && Array.isArray(paths)) {
    behind.push(
      ...paths.map(({ nodes, score }) => `${nodes.join(' > ')} (score ${score.toFixed(2)})`),
    );
  }
  return [`${formatTime(at)}  ${type}: ${text}`, ...behind.map((line) => `    ${line}`)];
}

function section(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : ['', title, ...lines.map((line) => `  ${line}`)];
}

function factLines(incident: Incident): string[] {
  const { acknowledged, resolution, x733, clearedAt } = incident;
  const verdictRight = resolution?.verdictRight ?? null;
  const facts = {
    Incident: `${incident.id} (${statusOf(incident)})`,
    Site: incident.site,
    Cause: describeCause(incident.cause),
    'Or else': incident.alternatives.map(describeCause).join('; '),
    Affected: describeAffected(incident.affected),
    Opened: `${formatTime(incident.openedAt)}, for ${lasted(incident)}`,
    Cleared: clearedAt && formatTime(clearedAt),
    'Merged into': incident.mergedInto,
    Seen: incident.count > 1 && `${incident.count} times`,
    Folded: incident.foldedCount > 0 && `${incident.foldedCount} other alarms`,
    Owner: incident.owner,
    Acknowledged: acknowledged && `${formatTime(acknowledged.at)} by ${acknowledged.by}`,
    'Silenced by': incident.silencedBy.join(', '),
    Resolution: resolution?.text,
    Verdict: verdictRight !== null && `judged ${verdictRight ? 'right' : 'wrong'}`,
    'X.733': `${x733.eventType}, ${x733.probableCause}`,
  };
  return Object.entries(facts).flatMap(([label, text]) => (text ? [label.padEnd(14) + text] : []));
}

export function printIncident(incident: Incident): void {
  const { severity, summary, advice, evidence, earlierFixes, comments, timeline } = incident;
  const entry = (at: string, label: string, text: string): string =>
    `${formatTime(at)}  ${label}: ${text}`;
  printLines([
    `${severity.toUpperCase()}: ${summary}`,
    '',
    ...factLines(incident),
    ...section('Advice', advice ? advice.split('\n') : []),
    ...section('Evidence', evidence.flatMap(evidenceLines)),
    ...section(
      'Earlier fixes',
      earlierFixes.map((fix) => entry(fix.at, fix.samePlace ? 'here' : 'elsewhere', fix.text)),
    ),
    ...section(
      'Comments',
      comments.map(({ at, by, text }) => entry(at, by, text)),
    ),
    ...section(
      'Timeline',
      timeline.map(({ at, type, text, by }) => entry(at, by ?? type, text)),
    ),
  ]);
}
