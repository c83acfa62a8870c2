import type { Incident } from '@netverdict/proto';
import { isoTime } from '../alarm.ts';
import type { TicketCommand } from '../commands.ts';
import { withEntry } from './describe.ts';

export const MAX_COMMENTS = 200;

/** The incident after a person's command, or undefined if that changes nothing. */
export function afterCommand(
  incident: Incident,
  command: TicketCommand,
  nowMs: number,
): Incident | undefined {
  const { by } = command;
  const at = isoTime(nowMs);
  const changed = (change: Partial<Incident>, type: string, text: string): Incident =>
    withEntry({ ...incident, ...change }, { at, type, text, by });

  switch (command.action) {
    case 'acknowledge':
      if (incident.acknowledged) return undefined;
      return changed({ acknowledged: { at, by } }, 'acknowledged', 'Acknowledged');
    case 'unacknowledge':
      if (!incident.acknowledged) return undefined;
      return changed({ acknowledged: null }, 'unacknowledged', 'No longer acknowledged');
    case 'assign': {
      const { owner } = command;
      if (incident.owner === owner) return undefined;
      return changed({ owner }, 'assigned', `Assigned to ${owner ?? 'nobody'}`);
    }
    case 'comment': {
      const { comments } = incident;
      const { commentId: id, text } = command;
      const isRepeat = comments.some((comment) => comment.id === id);
      if (isRepeat || comments.length >= MAX_COMMENTS) return undefined;
      return changed({ comments: [...comments, { id, at, by, text }] }, 'commented', 'Commented');
    }
    case 'resolve': {
      const earlier = incident.resolution;
      const text = command.text || (earlier?.text ?? '');
      const verdictRight = command.verdictRight ?? earlier?.verdictRight ?? null;
      if (earlier?.text === text && earlier.verdictRight === verdictRight) return undefined;
      const resolution = { at, by, text, verdictRight };
      return changed({ resolution }, 'resolved', text ? 'Resolved' : 'Cleared by hand');
    }
  }
}
