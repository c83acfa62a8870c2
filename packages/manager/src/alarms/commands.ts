import type { NewSilence } from './muting/silences.ts';

/** What a person does to an incident as a ticket. */
export type TicketCommand = { incidentId: string; by: string } & (
  | { action: 'acknowledge' | 'unacknowledge' }
  | { action: 'assign'; owner: string | null }
  | { action: 'comment'; commentId: string; text: string }
  /** Clears the incident if it is open. Without a text it is only cleared. */
  | { action: 'resolve'; text: string; verdictRight: boolean | null }
);

/** A repeat of any of these changes nothing. */
export type AlarmCommand =
  | TicketCommand
  | { action: 'silence'; silence: NewSilence }
  | { action: 'end-silence'; silenceId: string }
  | { action: 'suspend-filter'; name: string; suspended: boolean }
  | { action: 'suspend-log'; suspended: boolean }
  | { action: 'purge-log'; throughId: number };
