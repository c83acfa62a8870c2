import type { IncidentBrief } from '@netverdict/manager';
import { type ReactElement, type ReactNode, useState } from 'react';
import { request } from '../api/client.ts';
import { useCanWrite, useSession } from '../api/queries.ts';
import { useShortcuts } from '../app/shortcuts.ts';
import { acceptIncident } from '../live/feed.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { type Choices, type Fields, NoteField, SelectField, TextField } from '../ui/fields.tsx';
import { showDone, showFailure } from '../ui/toast.tsx';

export const SILENCE_DURATIONS: Choices = [
  ['1h', '1 hour'],
  ['4h', '4 hours'],
  ['12h', '12 hours'],
  ['1d', '1 day'],
  ['7d', '7 days'],
];

const VERDICT_ANSWERS: Choices = [
  ['', 'Not sure'],
  ['right', 'Yes'],
  ['wrong', 'No'],
];

async function act({ id }: IncidentBrief, action: string, body?: unknown): Promise<void> {
  const path = `/incidents/${encodeURIComponent(id)}/${action}`;
  acceptIncident(await request<IncidentBrief>('POST', path, body));
}

export function acknowledge(incident: IncidentBrief): void {
  act(incident, 'acknowledge').then(
    () => showDone(`Acknowledged: ${incident.summary}`),
    showFailure,
  );
}

export function unacknowledge(incident: IncidentBrief): void {
  act(incident, 'unacknowledge').then(() => showDone('Acknowledgement taken back'), showFailure);
}

interface ActionForm {
  done: string;
  fields(incident: IncidentBrief, user: string): ReactNode;
  submit(incident: IncidentBrief, fields: Fields): Promise<unknown>;
}

const FORMS = {
  Assign: {
    done: 'Owner changed',
    fields: ({ owner }, user): ReactNode => (
      <TextField label="Owner (empty for nobody)" name="owner" defaultValue={owner ?? user} />
    ),
    submit: (incident, { owner }): Promise<void> =>
      act(incident, 'assign', { owner: owner?.trim() ?? null }),
  },
  Silence: {
    done: 'Silenced',
    fields: (): ReactNode => (
      <>
        <SelectField
          label="Send no notifications for"
          name="duration"
          choices={SILENCE_DURATIONS}
        />
        <TextField label="Reason (optional)" name="comment" />
      </>
    ),
    submit: ({ id }, fields): Promise<unknown> =>
      request('POST', '/silences', { incidentId: id, ...fields }),
  },
  Comment: {
    done: 'Comment added',
    fields: (): ReactNode => <NoteField label="Your comment" name="text" required />,
    submit: (incident, { text = '' }): Promise<void> => act(incident, 'comments', { text }),
  },
  Resolve: {
    done: 'Resolved',
    fields: (): ReactNode => (
      <>
        <NoteField label="How was it fixed? The next such incident will show this." name="text" />
        <SelectField label="Was the verdict right?" name="verdict" choices={VERDICT_ANSWERS} />
      </>
    ),
    submit(incident, { text, verdict }): Promise<void> {
      const verdictRight = verdict ? verdict === 'right' : null;
      return act(incident, text ? 'resolve' : 'clear', { text, verdictRight });
    },
  },
} satisfies Record<string, ActionForm>;

export type FormName = keyof typeof FORMS;

interface OpenForm {
  name: FormName;
  /** Fixed when the form opens, so that a moving list cannot change what it acts on. */
  incident: IncidentBrief;
}

function ActionDialog({ name, incident, onClose }: OpenForm & { onClose(): void }): ReactElement {
  const user = useSession()?.name ?? '';
  const form: ActionForm = FORMS[name];
  return (
    <FormDialog
      title={name}
      verb={name}
      onClose={onClose}
      onSubmit={(fields): Promise<void> =>
        form.submit(incident, fields).then(() => showDone(form.done))
      }
    >
      <p className="muted">{incident.summary}</p>
      {form.fields(incident, user)}
    </FormDialog>
  );
}

interface IncidentActions {
  openForm(name: FormName): void;
  /** To be rendered by the caller. */
  dialog: ReactNode;
}

/** The shortcuts and forms that act on one incident. A viewer gets none. */
export function useIncidentActions(incident: IncidentBrief | undefined): IncidentActions {
  const canWrite = useCanWrite();
  const [form, setForm] = useState<OpenForm>();
  const openForm = (name: FormName): void => setForm(incident && { name, incident });

  const always = incident && {
    o: (): void => openForm('Assign'),
    c: (): void => openForm('Comment'),
    r: (): void => openForm('Resolve'),
  };
  const whileOpen = incident?.state === 'open' && {
    a: (): void => acknowledge(incident),
    u: (): void => unacknowledge(incident),
    s: (): void => openForm('Silence'),
  };
  useShortcuts(canWrite ? { ...always, ...whileOpen } : {});

  const dialog = form && <ActionDialog {...form} onClose={(): void => setForm(undefined)} />;
  return { openForm, dialog };
}
