import type { Cause, Incident } from '@netverdict/proto';
import { type ReactElement, useState } from 'react';
import { segmentHref } from '../app/location.ts';
import { compareNames } from '../format/text.ts';
import { Facts, Section } from '../ui/layout.tsx';
import { DeviceLink } from '../ui/links.tsx';
import { Time } from '../ui/time.tsx';

const AFFECTED_AT_FIRST = 10;

export function describeCause({
  kind,
  device,
  interface: port,
  peer,
  agent,
  segment,
}: Cause): string {
  const end = (...names: (string | undefined)[]): string => names.filter(Boolean).join(' ');
  const ends = [end(device ?? agent ?? segment, port), end(peer?.device, peer?.interface)];
  return `${kind} at ${ends.filter(Boolean).join(' – ')}`;
}

function Affected({ names }: { names: string[] }): ReactElement {
  const [limit, setLimit] = useState(AFFECTED_AT_FIRST);
  return (
    <div className="names">
      {names
        .toSorted(compareNames)
        .slice(0, limit)
        .map((name) => (
          <DeviceLink key={name} device={name} />
        ))}
      {names.length > limit && (
        <button type="button" className="link" onClick={(): void => setLimit(limit * 10)}>
          and {names.length - limit} more
        </button>
      )}
    </div>
  );
}

export function Particulars({ incident }: { incident: Incident }): ReactElement {
  const { cause, affected, since, openedAt, clearedAt, x733 } = incident;
  const { device, peer, segment, host } = cause;
  const facts = {
    Fault: cause.kind,
    At: device && <DeviceLink device={device} port={cause.interface} />,
    'Other end': peer && <DeviceLink device={peer.device} port={peer.interface} />,
    Agent: cause.agent,
    Segment: segment && <a href={segmentHref(segment)}>{segment}</a>,
    Host: [host?.ip, host?.mac, host?.vendor].filter(Boolean).join(', '),
    Service: cause.service,
    Affects: affected.length > 0 && <Affected names={affected} />,
    'First symptom': <Time at={since} />,
    Opened: <Time at={openedAt} />,
    Cleared: clearedAt && <Time at={clearedAt} />,
    'X.733 cause': x733.probableCause.replace(/[A-Z]/g, ' $&').toLowerCase(),
  };
  return (
    <Section title="Details">
      <div className="card">
        <Facts facts={facts} />
      </div>
    </Section>
  );
}
