import type { IncidentBrief } from '@netverdict/manager';

/** A step of anomalous traffic, between the ids of two nodes. */
export interface Hop {
  from: string;
  to: string;
  onBestPath: boolean;
}

export function deviceNode(name: string): string {
  return `device:${name}`;
}

export function causeNodes({ cause }: IncidentBrief): string[] {
  const devices = [cause.device, cause.peer?.device].filter((name) => name !== undefined);
  if (devices.length > 0) return devices.map(deviceNode);
  return cause.agent === undefined ? [] : [`agent:${cause.agent}`];
}

/** By node, the first of the incidents that it causes, in their order. */
export function worstByCause(incidents: IncidentBrief[]): Map<string, IncidentBrief> {
  const worst = new Map<string, IncidentBrief>();
  for (const incident of incidents) {
    for (const id of causeNodes(incident)) if (!worst.has(id)) worst.set(id, incident);
  }
  return worst;
}

export function propagationHops({ evidence = [] }: IncidentBrief): Hop[] {
  return evidence
    .filter(({ type }) => type === 'propagation')
    .flatMap(({ details }) => (details?.edges ?? []) as Hop[])
    .map(({ from, to, onBestPath }) => ({
      from: deviceNode(from),
      to: deviceNode(to),
      onBestPath,
    }));
}
