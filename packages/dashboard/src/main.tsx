import type { Incident } from '@netverdict/proto';
import { type ReactElement, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';

function OpenIncidents(): ReactElement {
  const [incidents, setIncidents] = useState<Incident[]>();
  useEffect(() => {
    async function load(): Promise<void> {
      const response = await fetch('/api/v1/incidents?state=open');
      setIncidents((await response.json()).incidents);
    }
    const events = new EventSource('/api/v1/events');
    events.addEventListener('open', load);
    events.addEventListener('incident', load);
    events.addEventListener('error', () => setIncidents(undefined));
    return (): void => events.close();
  }, []);

  if (incidents === undefined) return <p>Connecting to the manager.</p>;
  if (incidents.length === 0) return <p>No open incidents.</p>;
  return (
    <main>
      {incidents.map((incident) => (
        <article key={incident.id}>
          <h2>{`${incident.severity}: ${incident.summary}`}</h2>
          <p>{incident.advice}</p>
        </article>
      ))}
    </main>
  );
}

createRoot(document.getElementById('root') as HTMLElement).render(<OpenIncidents />);
