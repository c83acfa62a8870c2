import type { Incident } from '@netverdict/proto';

/** Shares no code with correlation: it knows the true faults, and tries repairing each. */
export interface Network {
  devices: string[];
  links: [string, string][];
  /** The devices that agents sit on. */
  vantages: string[];
}

export interface Failure {
  nodes: string[];
  /** Positions in `links`. */
  links: number[];
  /** Whether a dead node takes its neighbours' ports down with it. */
  dropsCarrier: boolean;
}

/** Numbers in 0..1 from a seed (a Lehmer generator). */
export function seededRandom(seed: number): () => number {
  let state = (seed * 7_919 + 13) % 2_147_483_647;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

export function reachable(network: Network, nodes: string[], links: number[]): Set<string> {
  const reached = new Set(network.vantages.filter((device) => !nodes.includes(device)));
  for (let size = -1; size !== reached.size; ) {
    size = reached.size;
    network.links.forEach(([a, b], index) => {
      if (links.includes(index) || nodes.includes(a) || nodes.includes(b)) return;
      if (reached.has(a) || reached.has(b)) reached.add(a).add(b);
    });
  }
  return reached;
}

function downLinks(network: Network, failure: Failure): number[] {
  const isDown = (ends: string[], index: number): boolean =>
    failure.links.includes(index) ||
    (failure.dropsCarrier && ends.some((end) => failure.nodes.includes(end)));
  return network.links.flatMap((ends, index) => (isDown(ends, index) ? [index] : []));
}

function line(kind: string, ports: string[], affected: Iterable<string>): string {
  return `${kind} ${ports.join(' ')} [${[...affected].sort().join()}]`;
}

/** One line per incident, to compare with `expectedIncidents`. */
export function outline(incidents: Incident[]): string[] {
  return incidents
    .map(({ cause: { kind, device, peer, ...cause }, affected }) => {
      const ports = peer
        ? [`${device}:${cause.interface}`, `${peer.device}:${peer.interface}`]
        : [];
      const ends = affected.length > 0 ? ports : ports.sort();
      return line(kind, peer ? ends : [device ?? ''], affected);
    })
    .sort();
}

export function expectedIncidents(network: Network, failure: Failure): string[] {
  const up = reachable(network, failure.nodes, failure.links);
  const down = downLinks(network, failure);
  const nodes = new Set(failure.nodes.filter((node) => network.vantages.includes(node)));
  const cuts: number[] = [];
  const expected: string[] = [];
  for (const device of network.devices.filter((each) => !up.has(each) && !nodes.has(each))) {
    const ways = network.links.flatMap((ends, index) =>
      ends.includes(device) && ends.some((end) => up.has(end)) ? [index] : [],
    );
    if (ways.length === 1 && down.includes(ways[0] as number)) cuts.push(ways[0] as number);
    else if (ways.length > 0) nodes.add(device);
  }
  const restoredBy = (node: string | undefined, link: number | undefined): string[] => {
    const stillDead = [...nodes].filter((other) => other !== node);
    const stillCut = cuts.filter((other) => other !== link);
    const restored = reachable(network, stillDead, stillCut);
    return [...restored].filter((device) => !up.has(device) && device !== node);
  };
  for (const node of nodes) expected.push(line('node-down', [node], restoredBy(node, undefined)));
  for (const index of down) {
    const [a = '', b = ''] = network.links[index] ?? [];
    const ports = [`${a}:p${index}`, `${b}:p${index}`];
    if (up.has(a) && up.has(b)) expected.push(line('link-down', ports.sort(), []));
    if (!cuts.includes(index)) continue;
    expected.push(
      line('link-down', up.has(a) ? ports : ports.reverse(), restoredBy(undefined, index)),
    );
  }
  return expected.sort();
}

/** The failure at about 100 s, its symptoms in any order over one ping interval. */
export function scenarioOf(
  network: Network,
  failure: Failure,
  random: () => number,
  recoversAt?: number,
): unknown {
  const before = reachable(network, [], []);
  const up = reachable(network, failure.nodes, failure.links);
  const lost = [...before].filter((device) => !up.has(device));
  const usesTraps = random() < 0.5;
  const eventsAt = (start: number, isWell: boolean): unknown[] => [
    ...lost.map((device) => ({ at: start + random() * 5, device, reachable: isWell })),
    ...downLinks(network, failure).flatMap((index) =>
      (network.links[index] ?? []).map((device) => {
        const port = { at: start + random() * 5, device, interface: `p${index}` };
        if (!usesTraps || !up.has(device)) return { ...port, up: isWell };
        return { ...port, trap: isWell ? 'linkUp' : 'linkDown' };
      }),
    ),
  ];
  return {
    devices: network.devices,
    links: network.links.map((ends, index) =>
      ends.map((device) => ({ device, interface: `p${index}` })),
    ),
    agents: network.vantages.map((at, index) => ({ name: `agent-${index}`, at })),
    events: [
      ...eventsAt(100 + random() * 30, false),
      ...(recoversAt === undefined ? [] : eventsAt(recoversAt + random() * 30, true)),
    ],
    until: (recoversAt ?? 100) + 200,
  };
}

/** One or two failures, the second often next to the first, where the hard cases are. */
export function randomFailure(network: Network, random: () => number): Failure {
  const pick = <Item>(items: Item[]): Item => items[Math.floor(random() * items.length)] as Item;
  const failure: Failure = { nodes: [], links: [], dropsCarrier: random() < 0.25 };
  let candidates = [...network.links.keys()];
  for (let count = random() < 0.3 ? 1 : 2; count > 0; count--) {
    const index = pick(candidates);
    const ends = network.links[index] ?? [];
    if (random() < 0.5) failure.nodes.push(pick(ends));
    else failure.links.push(index);
    if (random() < 0.4) continue;
    const around = network.links.filter((link) => link.some((end) => ends.some((e) => e === end)));
    const near = new Set(around.flat());
    candidates = candidates.filter((other) => network.links[other]?.some((end) => near.has(end)));
  }
  return failure;
}
