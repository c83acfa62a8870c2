// Folds the alarms of one failure into one incident, on a graph of growing size.
import { Simulation, scenarioSchema, scenarioSettings } from '@netverdict/manager';
import { cpuOf } from '../harness/processes.mjs';
import { medianFigures, printTable } from '../harness/report.mjs';

const PING_MS = 5_000;
const TICK_MS = 100;

/** A core with two halves below it. Each is a four-way tree whose siblings are also cross-linked. */
function network(size) {
  const devices = ['core'];
  const links = [];
  for (const half of ['left', 'right']) {
    for (let index = 0; index < size / 2; index++) {
      const name = `${half}-${index}`;
      devices.push(name);
      links.push([name, index === 0 ? 'core' : `${half}-${Math.floor((index - 1) / 4)}`]);
      if (index > 0 && index % 4 === 0) links.push([name, `${half}-${index - 1}`]);
    }
  }
  return scenarioSchema.parse({ devices, links, agents: [{ name: 'probe', at: 'core' }] });
}

function measure(scenario) {
  const simulation = new Simulation(scenarioSettings(scenario));
  const heartbeat = { addresses: [], gateways: [], collectors: [], droppedBatches: 0 };
  const tell = (symptom) =>
    simulation.apply({ agent: 'probe', timeMs: simulation.nowMs, ...symptom });
  function tick() {
    if (simulation.nowMs % PING_MS === 0) tell({ type: 'heartbeat', heartbeat });
    simulation.advance();
    simulation.nowMs += TICK_MS;
  }
  const names = scenario.devices.map(({ name }) => name);
  const buildSeconds = cpuOf(() => {
    for (const device of names) tell({ type: 'reachability', device, reachable: true });
    while (simulation.nowMs < 60_000) tick();
  });

  // The alarms come in scattered order over one ping interval.
  const lost = names.filter((name) => name.startsWith('left'));
  const perTick = Math.ceil(lost.length / (PING_MS / TICK_MS));
  const foldSeconds = cpuOf(() => {
    for (let index = 0; index < lost.length; index++) {
      tell({ type: 'reachability', device: lost[(index * 7_919) % lost.length], reachable: false });
      if (index % perTick === perTick - 1) tick();
    }
    while (simulation.nowMs < 90_000) tick();
  });

  const [incident, ...others] = simulation.incidents();
  const isExact =
    incident?.cause.device === 'left-0' && incident.affected.length === lost.length - 1;
  if (!isExact || others.length > 0) throw new Error('the verdict is wrong');
  return {
    Alarms: lost.length,
    'Building the graph, CPU s': buildSeconds,
    'Folding, CPU s': foldSeconds,
    'CPU µs an alarm': (1e6 * foldSeconds) / lost.length,
  };
}

export default function correlation({ quick }) {
  const [sizes, rounds] = quick ? [[2_000], 1] : [[2_000, 20_000], 3];
  const columns = sizes.map((devices) => {
    const scenario = network(devices);
    const runs = Array.from({ length: rounds }, () => measure(scenario));
    return [`${devices} devices`, medianFigures(runs)];
  });
  printTable(`Half of a network is cut off; medians of ${rounds}`, Object.fromEntries(columns));
}
