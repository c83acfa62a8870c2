import type { DiscoveryStatus } from '@netverdict/manager';
import { type ReactElement, type ReactNode, useState } from 'react';
import { request } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { capitalized, counted } from '../format/text.ts';
import { ChangeButton } from '../ui/change-button.tsx';
import { Problem } from '../ui/feedback.tsx';
import { Section } from '../ui/layout.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { showDone } from '../ui/toast.tsx';

const PATH = '/setup/discovery';

type Found = DiscoveryStatus['devices'][number];

const COLUMNS: Column<Found>[] = [
  { title: 'Name', value: 'name' },
  { title: 'Addresses', value: ({ addresses }): string => addresses.join(', ') },
  { title: 'SNMP', value: ({ snmp }): string => snmp ?? 'Ping only' },
  { title: 'Description', value: 'description' },
];

function FoundDevices({ devices }: { devices: Found[] }): ReactElement {
  const [skipped, setSkipped] = useState<string[]>([]);
  const chosen = devices.filter(({ name, known }) => !known && !skipped.includes(name));
  function toggle(name: string): void {
    setSkipped(
      skipped.includes(name) ? skipped.filter((each) => each !== name) : [...skipped, name],
    );
  }
  function checkbox({ name, known }: Found): ReactNode {
    if (known) return 'Watched';
    const label = `Watch ${name}`;
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={!skipped.includes(name)}
        onChange={(): void => toggle(name)}
      />
    );
  }
  async function add(): Promise<void> {
    const added = chosen.map(({ name, addresses, snmp }) => ({ name, addresses, snmp }));
    await request('POST', '/setup/devices', { devices: added });
    showDone(`Now watching ${counted(added.length, 'more device')}`);
  }
  const columns = [{ title: 'Watch', cell: checkbox }, ...COLUMNS];
  return (
    <>
      <Table
        label="Discovered devices"
        rows={devices}
        columns={columns}
        empty="Nothing answered."
      />
      <div>
        {chosen.length > 0 && (
          <ChangeButton label={`Watch ${counted(chosen.length, 'device')}`} change={add} />
        )}
      </div>
    </>
  );
}

/** The search that runs, or what the last one found. */
export function Discovery(): ReactNode {
  const status = useApi<DiscoveryStatus>(PATH, { refreshMs: 1_000 }).data;
  if (!status || status.state === 'idle' || status.state === 'cancelled') return null;
  const { state, ranges, phase, share, problems, devices } = status;
  const cancel = (): Promise<void> => request('DELETE', PATH);
  return (
    <Section title={`${state === 'running' ? 'Searching' : 'Found in'} ${ranges.join(', ')}`}>
      {problems.map((problem) => (
        <Problem key={problem}>{capitalized(problem)}</Problem>
      ))}
      {state === 'running' && (
        <div className="card row">
          <label className="field">
            {phase === 'ping' ? 'Pinging' : 'Asking by SNMP'}
            <progress value={share} />
          </label>
          <ChangeButton label="Cancel" change={cancel} />
        </div>
      )}
      {state === 'done' && <FoundDevices devices={devices} />}
    </Section>
  );
}
