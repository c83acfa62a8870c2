import type { Incident } from '@netverdict/proto';
import { type Command, Option } from 'commander';
import { clientOf, printReply } from '../../client/manager-options.ts';
import { printLines } from '../../output.ts';

type Judgement = { verdict?: 'right' | 'wrong' };

export function incidentPath(id: string): string {
  return `/incidents/${encodeURIComponent(id)}`;
}

export function registerTicketCommands(incidents: Command): void {
  async function post(id: string, action: string, body: unknown, done: string): Promise<void> {
    const path = `${incidentPath(id)}/${action}`;
    const incident = await clientOf(incidents).send<Incident>('POST', path, body);
    printReply(incidents, incident, ({ summary }) => printLines([`${done} ${id}: ${summary}`]));
  }
  const verdictOption = (): Option =>
    new Option('--verdict <judgement>', 'was the verdict right?').choices(['right', 'wrong']);
  const judged = ({ verdict }: Judgement): { verdictRight: boolean | null } => ({
    verdictRight: verdict === undefined ? null : verdict === 'right',
  });

  incidents
    .command('ack <id>')
    .description('acknowledge an incident')
    .option('--undo', 'take the acknowledgement back')
    .action((id: string, { undo }: { undo?: boolean }) =>
      undo
        ? post(id, 'unacknowledge', undefined, 'No longer acknowledged')
        : post(id, 'acknowledge', undefined, 'Acknowledged'),
    );
  incidents
    .command('assign <id> [owner]')
    .description('give it an owner, or without a name take the owner away')
    .action((id: string, owner?: string) =>
      post(id, 'assign', { owner: owner ?? null }, owner ? 'Assigned' : 'Unassigned'),
    );
  incidents
    .command('comment <id> <text...>')
    .description('add a comment')
    .action((id: string, words: string[]) =>
      post(id, 'comments', { text: words.join(' ') }, 'Commented on'),
    );
  incidents
    .command('resolve <id> <fix...>')
    .description('record how it was fixed, and clear it if it is open')
    .addOption(verdictOption())
    .action((id: string, words: string[], options: Judgement) =>
      post(id, 'resolve', { text: words.join(' '), ...judged(options) }, 'Resolved'),
    );
  incidents
    .command('clear <id>')
    .description('clear it by hand, without a fix')
    .addOption(verdictOption())
    .action((id: string, options: Judgement) => post(id, 'clear', judged(options), 'Cleared'));
}
