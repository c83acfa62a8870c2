import type { SetupReply } from '@netverdict/manager';
import { type ReactElement, type ReactNode, useState } from 'react';
import { request } from '../api/client.ts';
import { useChange } from '../api/queries.ts';
import { ErrorText } from '../ui/feedback.tsx';
import { type Choices, type Fields, fieldsOf, SelectField, TextField } from '../ui/fields.tsx';

const NEW_COMMUNITY = '(new community)';

export function splitAddresses(text = ''): string[] {
  return text.split(/[\s,;]+/).filter(Boolean);
}

/** The name of the chosen credential, which is stored first if it is new. */
export async function credentialIn({ snmp, community }: Fields): Promise<string | undefined> {
  if (snmp !== NEW_COMMUNITY) return snmp;
  const { credentials } = await request<SetupReply>('GET', '/setup');
  let serial = 1;
  while (credentials.includes(`community-${serial}`)) serial++;
  const name = `community-${serial}`;
  await request('POST', '/setup/credentials', { name, community });
  return name;
}

export function CredentialFields({ credentials }: Pick<SetupReply, 'credentials'>): ReactElement {
  const [chosen, setChosen] = useState('');
  const choices: Choices = [
    ['', 'None: ping only'],
    ...credentials.map((name) => [name, name] as const),
    [NEW_COMMUNITY, 'A new v2c community'],
  ];
  return (
    <div className="row">
      <SelectField
        label="SNMP"
        name="snmp"
        choices={choices}
        value={chosen}
        onChange={({ target }): void => setChosen(target.value)}
      />
      {chosen === NEW_COMMUNITY && (
        <TextField label="Community" name="community" type="password" required />
      )}
    </div>
  );
}

interface SetupFormProps {
  title: string;
  verb: string;
  submit(fields: Fields): Promise<unknown>;
  children: ReactNode;
}

/** Empties itself once the change is made. */
export function SetupForm({ title, verb, submit, children }: SetupFormProps): ReactElement {
  const change = useChange(submit);
  const [round, setRound] = useState(0);
  return (
    <form
      key={round}
      className="card stack"
      aria-label={title}
      onSubmit={(event): void => {
        event.preventDefault();
        change.mutate(fieldsOf(event.currentTarget), {
          onSuccess: (): void => setRound(round + 1),
        });
      }}
    >
      <h2>{title}</h2>
      {children}
      <ErrorText error={change.error} />
      <div>
        <button type="submit" className="primary" disabled={change.isPending}>
          {verb}
        </button>
      </div>
    </form>
  );
}
