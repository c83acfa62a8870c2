import type { Incident } from '@netverdict/proto';

/** A step of anomalous traffic, between the ids of two nodes. */
export interface Hop {
  from: string;
  to: string;
  onBestPath: boolean;
}

export function deviceNode(name: string): string {
  return `device:${name}`;
}

export function causeNodes({ cause }: Incident): string[] {
  const devices = [cause.device, cause.peer?.device].filter((name) => name !== undefined);
  if (devices.length > 0) return devices.map(deviceNode);
  return cause.agent === undefined ? [] : [`agent:${cause.agent}`];
}

export function propagationHops({ evidence }: Incident): Hop[] {
  return evidence
    .filter(({ type }) => type === 'propagation')
    .flatMap(({ details }) => (details?.edges ?? []) as Hop[])
    .map(({ from, to, onBestPath }) => ({
      from: deviceNode(from),
      to: deviceNode(to),
      onBestPath,
    }));
}
