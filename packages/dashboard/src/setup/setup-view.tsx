import type { SetupReply } from '@netverdict/manager';
import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactElement, ReactNode } from 'react';
import { request } from '../api/client.ts';
import { useApi, useSession } from '../api/queries.ts';
import { capitalized } from '../format/text.ts';
import { FormButton } from '../ui/change-button.tsx';
import { Empty, Loaded } from '../ui/feedback.tsx';
import { type Fields, TextField } from '../ui/fields.tsx';
import { Section, ViewHeading } from '../ui/layout.tsx';
import { DeviceLink } from '../ui/links.tsx';
import { type Column, Table } from '../ui/table.tsx';
import { showDone } from '../ui/toast.tsx';
import { Discovery } from './discovery.tsx';
import { CredentialFields, credentialIn, SetupForm, splitAddresses } from './forms.tsx';

export function useSetup(): UseQueryResult<SetupReply> {
  return useApi('/setup', { refreshMs: 15_000 });
}

async function addDevice(fields: Fields): Promise<void> {
  const addresses = splitAddresses(fields.addresses);
  const name = fields.name?.trim();
  const device = { name, addresses, snmp: await credentialIn(fields) };
  await request('POST', '/setup/devices', { devices: [device] });
  showDone(`Now watching ${name ?? addresses[0]}`);
}

async function discover(fields: Fields): Promise<void> {
  const credential = await credentialIn(fields);
  const credentials = credential === undefined ? [] : [credential];
  await request('POST', '/setup/discovery', { ranges: splitAddresses(fields.ranges), credentials });
}

function RemoveButton(name: string): ReactElement {
  const remove = (): Promise<void> =>
    request('DELETE', `/setup/devices/${encodeURIComponent(name)}`);
  return (
    <FormButton label="Remove" title={`Remove ${name}`} verb="Remove" submit={remove}>
      <p>It will no longer be watched.</p>
    </FormButton>
  );
}

const ADDED_COLUMNS: Column<string>[] = [
  { title: 'Device', cell: (name): ReactNode => <DeviceLink device={name} /> },
  { title: 'Change', cell: RemoveButton, changes: true },
];

function SetupBody({ canEdit, reason, credentials, added }: SetupReply): ReactNode {
  const role = useSession()?.role;
  if (role === undefined) return null;
  if (!canEdit || role === 'viewer') {
    return (
      <Empty icon="device" title="Devices cannot be added here">
        <p>{capitalized(reason ?? 'that takes the operator role.')}</p>
      </Empty>
    );
  }
  return (
    <>
      <div className="columns">
        <SetupForm title="Add one device" verb="Add device" submit={addDevice}>
          <div className="row">
            <TextField
              label="Address or host name"
              name="addresses"
              required
              placeholder="192.0.2.1"
            />
            <TextField label="Name (optional)" name="name" />
          </div>
          <CredentialFields credentials={credentials} />
        </SetupForm>
        <SetupForm title="Discover a network" verb="Discover" submit={discover}>
          <TextField
            label="Ranges that are yours to probe"
            name="ranges"
            required
            placeholder="192.0.2.0/24"
          />
          <CredentialFields credentials={credentials} />
        </SetupForm>
      </div>
      <Discovery />
      {added.length > 0 && (
        <Section title="Added here" aside={<a href="#/devices">See how they are doing</a>}>
          <Table label="Added devices" rows={added} columns={ADDED_COLUMNS} />
        </Section>
      )}
    </>
  );
}

export function SetupView(): ReactElement {
  const query = useSetup();
  return (
    <>
      <ViewHeading
        title="Add devices"
        above={<a href="#/devices">Devices</a>}
        below="Ping shows what is down. With SNMP, verdicts also name links, ports and causes."
      />
      <Loaded query={query}>{(reply): ReactElement => <SetupBody {...reply} />}</Loaded>
    </>
  );
}

/** Stands in for "All clear" while nothing is watched. */
export function Welcome(): ReactElement {
  return (
    <header className="headline calm">
      <h1>Nothing is watched yet</h1>
      <p className="advice muted">
        Name a device or a range of addresses. Netverdict works out how they are connected, and
        tells you what failed when something does.
      </p>
      <a className="button primary" href="#/setup">
        Add or discover devices
      </a>
    </header>
  );
}
