// What an agent reports of a network of 48-port switches, all of whose ports are up and busy.
import { encodeObservation, splitByShard } from '@netverdict/proto';

export const AGENT = 'bench';
export const POLL_MS = 60_000;
const PING_MS = 5_000;
const PORTS = 48;
const DAY_MS = 86_400_000;
const WORD = 2 ** 32;

const bothWays = (counts) =>
  Object.entries(counts).flatMap(([name, count]) => [
    [`in${name}`, count],
    [`out${name}`, count],
  ]);

/** Counters, each with what it gains for one packet of the port's traffic. */
const COUNTERS_64 = bothWays({ Octets: 700, Unicast: 1, Multicast: 0.002, Broadcast: 0.001 });
const COUNTERS_32 = [
  ...bothWays({ Errors: 0, Discards: 0 }).map(([name]) => name),
  ...['inUnknownProtocols', 'fcsErrors', 'alignmentErrors', 'tooLongFrames', 'symbolErrors'],
  ...['single', 'multiple', 'late', 'excessive'].map((kind) => `${kind}Collisions`),
];
const GAUGES = { speedBps: 1e9, ifType: 6, operStatus: 1, adminStatus: 1, duplex: 3 };
/** Each counter's share of the packets that the switch itself handles. */
const PROTOCOLS = {
  ip: { ipInReceives: 1, ipInDelivers: 1, ipOutRequests: 1, ipForwarded: 0 },
  icmp: { icmpIn: 0.004, icmpOut: 0.004 },
  tcp: { tcpIn: 0.6, tcpOut: 0.6 },
  udp: { udpIn: 0.39, udpOut: 0.39 },
};

function column(name, counterBits, rowCount, valueAt) {
  const words = new Uint32Array(2 * rowCount);
  for (let row = 0; row < rowCount; row++) {
    const value = valueAt(row);
    words[2 * row] = value;
    if (counterBits !== 32) words[2 * row + 1] = value / WORD;
  }
  return { name, counterBits, values: new Uint8Array(words.buffer), missing: [] };
}

const STEADY_COLUMNS = [
  ...Object.entries(GAUGES).map(([name, value]) => [name, 0, value]),
  ...COUNTERS_32.map((name) => [name, 32, 0]),
];

let seed = 1;
/** Seeded, between 0.9 and 1.1. */
function noise() {
  seed = (seed * 48_271) % 2_147_483_647;
  return 0.9 + (0.2 * seed) / 2_147_483_647;
}

class Switch {
  #uptimeTicks = 1e6;
  #ownPackets = 0;

  constructor(name, portCount) {
    this.name = name;
    this.rows = Array.from({ length: portCount }, (_, port) => `Gi1/0/${port + 1}`);
    this.packets = { in: new Float64Array(portCount), out: new Float64Array(portCount) };
    this.steady = STEADY_COLUMNS.map(([title, bits, value]) =>
      column(title, bits, portCount, () => value),
    );
  }

  /** Ports carry 1 to 50 Mbit/s, with a daily wave and noise. */
  poll(timeMs) {
    const { rows, packets } = this;
    const wave = 1 + 0.3 * Math.sin((2 * Math.PI * timeMs) / DAY_MS);
    for (const counts of Object.values(packets)) {
      for (let row = 0; row < rows.length; row++) counts[row] += (row + 1) * 1e4 * wave * noise();
    }
    this.#ownPackets += 3_000 * noise();
    this.#uptimeTicks += POLL_MS / 10;

    const moving = COUNTERS_64.map(([name, perPacket]) => {
      const counts = name.startsWith('in') ? packets.in : packets.out;
      return column(name, 64, rows.length, (row) => counts[row] * perPacket);
    });
    const ports = { name: 'interface', rows, columns: [...this.steady, ...moving] };
    const protocols = Object.entries(PROTOCOLS).map(([name, counters]) => ({
      name,
      rows: [''],
      columns: Object.entries(counters).map(([counter, share]) =>
        column(counter, 32, 1, () => share * this.#ownPackets),
      ),
    }));
    const tables = [ports, ...protocols];
    const snmp = { device: this.name, status: 'ok', uptimeTicks: this.#uptimeTicks, tables };
    return { type: 'snmp', timeMs, snmp };
  }
}

export class Switches {
  #switches;

  constructor(interfaces) {
    this.#switches = Array.from({ length: Math.ceil(interfaces / PORTS) }, (_, index) => {
      return new Switch(`switch-${index}`, Math.min(PORTS, interfaces - index * PORTS));
    });
    this.names = this.#switches.map(({ name }) => name);
    /** One for each port, and for each switch one of its own and one for each ping. */
    this.samplesPerMinute = interfaces + this.names.length * (1 + POLL_MS / PING_MS);
    /** The same work, counted in readings of single counters. */
    this.countersPerMinute = interfaces * (COUNTERS_64.length + COUNTERS_32.length);
  }

  /** One minute's batches in order of time, as `{ timeMs, shard, payload }`. */
  *minute(startMs) {
    const count = this.#switches.length;
    let next = 0;
    for (let sweepMs = 0; sweepMs < POLL_MS; sweepMs += PING_MS) {
      yield* batchesOf(this.#sweep(startMs + sweepMs));
      for (; next < count && (next * POLL_MS) / count < sweepMs + PING_MS; next++) {
        const timeMs = startMs + Math.floor((next * POLL_MS) / count);
        yield* batchesOf(this.#switches[next].poll(timeMs));
      }
    }
  }

  #sweep(timeMs) {
    const each = (value) => this.names.map(value);
    const counts = { sent: each(() => 1), received: each(() => 1), lossPercent: each(() => 0) };
    const times = { rttMs: each(noise), jitterMs: each(() => noise() / 10) };
    return { type: 'ping', timeMs, ping: { devices: this.names, ...counts, ...times, errors: [] } };
  }
}

export function* batchesOf(observation) {
  for (const [shard, part] of splitByShard(AGENT, observation)) {
    yield { timeMs: observation.timeMs, shard, payload: encodeObservation(part) };
  }
}
