import type { Notification } from './channel.ts';

const AFFECTED_NAMED = 20;
const EVIDENCE_SHOWN = 8;
const MAX_LINE_CHARACTERS = 500;

/** One line of at most `maxCharacters`, with nothing in it that could start another. */
export function oneLine(text: string, maxCharacters: number = MAX_LINE_CHARACTERS): string {
  const characters = [...text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')];
  if (characters.length <= maxCharacters) return characters.join('');
  return `${characters.slice(0, maxCharacters - 3).join('')}...`;
}

/** For example `[CRITICAL] hq: dist-2 is down; 14 devices behind it are unreachable`. */
export function headline({ event, incident }: Notification): string {
  const state = event === 'cleared' ? 'CLEARED' : incident.severity.toUpperCase();
  const update = event === 'updated' ? ', updated' : '';
  return oneLine(`[${state}${update}] ${incident.site}: ${incident.summary}`);
}

/** The first few names and the true total, or nothing when no device is affected. */
export function affectedText({ incident, affectedTotal }: Notification): string {
  const named = incident.affected.slice(0, AFFECTED_NAMED);
  const others = affectedTotal - named.length;
  return named.join(', ') + (others > 0 ? ` and ${others} more (${affectedTotal} in all)` : '');
}

/** What follows the headline in a message for people. */
export function detailLines(notification: Notification): string[] {
  const { incident, event, affectedTotal } = notification;
  const lines =
    affectedTotal > 0 ? [`Affected: ${oneLine(affectedText(notification), 3_000)}`] : [];
  if (event !== 'cleared') {
    lines.push(`What to do: ${oneLine(incident.advice)}`);
    const evidence = incident.evidence.slice(0, EVIDENCE_SHOWN);
    if (evidence.length > 0) {
      lines.push('Evidence:', ...evidence.map(({ text }) => `- ${oneLine(text)}`));
    }
    const [fix] = incident.earlierFixes;
    if (fix) lines.push(`An earlier fix: ${oneLine(fix.text)}`);
  }
  const cleared = incident.clearedAt === null ? '' : `, cleared ${incident.clearedAt}`;
  return [...lines, `Incident ${incident.id}, opened ${incident.openedAt}${cleared}`];
}
