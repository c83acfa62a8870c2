import type { ReactNode } from 'react';
import { request } from '../api/client.ts';
import { useApi, useCanWrite, useChange } from '../api/queries.ts';
import { capitalized } from '../format/text.ts';
import { showFailure } from '../ui/toast.tsx';

interface DemoFault {
  name: string;
  description: string;
  active: boolean;
}

/** Switches the faults of the demo's lab. Other installations have no such route. */
export function DemoPanel(): ReactNode {
  const faults = useApi<{ faults: DemoFault[] }>('/demo/faults').data?.faults;
  const canWrite = useCanWrite();
  const toggle = useChange(({ name, active }: DemoFault) =>
    request('PUT', `/demo/faults/${name}`, { active: !active }),
  );
  if (!faults || !canWrite) return null;
  return (
    <aside className="demo" aria-label="Faults of the demo">
      <strong>Break the lab</strong>
      {faults.map((fault) => (
        <button
          key={fault.name}
          type="button"
          role="switch"
          aria-checked={fault.active}
          title={fault.description}
          onClick={(): void => toggle.mutate(fault, { onError: showFailure })}
        >
          {capitalized(fault.name.replaceAll('-', ' ').replace('snmp', 'SNMP'))}
        </button>
      ))}
    </aside>
  );
}
