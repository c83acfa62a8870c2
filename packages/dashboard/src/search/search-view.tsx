import type { SearchReply } from '@netverdict/manager';
import { type ReactElement, useEffect, useRef } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { useQueryParams } from '../app/location.ts';
import { Empty, Loaded } from '../ui/feedback.tsx';
import { ParamSearch } from '../ui/fields.tsx';
import { Section, ViewHeading } from '../ui/layout.tsx';
import { DeviceLink } from '../ui/links.tsx';

function Matches({ devices, totalDevices, ports }: SearchReply): ReactElement {
  if (devices.length + ports.length === 0) {
    return (
      <Empty title="Nothing found">
        <p>A port is found once a switch that is polled by SNMP has seen the address.</p>
      </Empty>
    );
  }
  const shown = totalDevices > devices.length && (
    <small>
      {devices.length} of {totalDevices}
    </small>
  );
  return (
    <>
      {ports.length > 0 && (
        <Section title="Switch ports">
          <ul className="card lines">
            {ports.map(({ site, ip, mac, device, interface: port, onAccessPort }) => (
              <li key={[site, mac, device, port].join()}>
                <strong>{ip ?? mac}</strong> is {onAccessPort ? 'plugged into' : 'somewhere behind'}{' '}
                <DeviceLink device={device} port={port} />{' '}
                <small>
                  {site} · {mac}
                </small>
              </li>
            ))}
          </ul>
        </Section>
      )}
      {devices.length > 0 && (
        <Section title="Devices" aside={shown}>
          <ul className="card lines">
            {devices.map(({ name, site, addresses }) => (
              <li key={name}>
                <DeviceLink device={name} /> <small>{[site, ...addresses].join(' · ')}</small>
              </li>
            ))}
          </ul>
        </Section>
      )}
    </>
  );
}

export function SearchView(): ReactElement {
  const q = useQueryParams().q?.trim();
  const query = useApi<SearchReply>(q ? withQuery('/search', { q }) : undefined, {
    keepPrevious: true,
  });
  const box = useRef<HTMLElement>(null);
  useEffect(() => box.current?.querySelector('input')?.focus(), []);
  return (
    <>
      <ViewHeading title="Find" below="A device, or the switch port of an IP or MAC address" />
      <search ref={box} className="toolbar">
        <ParamSearch param="q" label="Name, IP or MAC address" />
      </search>
      {q && <Loaded query={query}>{(reply): ReactElement => <Matches {...reply} />}</Loaded>}
    </>
  );
}
