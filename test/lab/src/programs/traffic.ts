// Runs inside a node. Sends or swallows traffic as its one JSON argument says, for a bounded time.
import { createSocket } from 'node:dgram';
import { connect, createServer } from 'node:net';
import { setPriority } from 'node:os';

const TICK_MS = 10;
/** After a stall it catches up by no more than this. */
const MAX_BURST_SECONDS = 0.05;
/** A sender that waits for the processor sends in bursts, which fill a queue at any load. */
const NICENESS = -15;

export interface TrafficOrder {
  role: 'send' | 'sink';
  protocol: 'tcp' | 'udp';
  address: string;
  port: number;
  /** Each packet goes to the next of this many ports. */
  portCount: number;
  pps: number;
  packetBytes: number;
  seconds: number;
}

function announce(): void {
  process.stdout.write('running\n');
}

function pace(pps: number, send: () => void): void {
  try {
    setPriority(NICENESS);
  } catch {
    // Some containers forbid it; the pace is then only less even.
  }
  let lastMs = performance.now();
  let owed = 1;
  setInterval(() => {
    const nowMs = performance.now();
    owed += Math.min((nowMs - lastMs) / 1000, MAX_BURST_SECONDS) * pps;
    lastMs = nowMs;
    for (; owed >= 1; owed--) send();
  }, TICK_MS);
  announce();
}

function sendUdp(order: TrafficOrder): void {
  const socket = createSocket('udp4').on('error', () => {});
  const payload = Buffer.alloc(order.packetBytes);
  let sent = 0;
  socket.bind(() => {
    socket.setBroadcast(true);
    pace(order.pps, () => {
      if (socket.getSendQueueCount() > order.pps) return;
      // Numbered, so that no two packets are alike as they are in a loop.
      const packet = Buffer.from(payload);
      packet.writeUInt32BE(++sent);
      socket.send(packet, order.port + (sent % order.portCount), order.address);
    });
  });
}

function sendTcp(order: TrafficOrder): void {
  const payload = Buffer.alloc(order.packetBytes);
  const socket = connect(order.port, order.address, () => {
    pace(order.pps, () => {
      if (!socket.writableNeedDrain) socket.write(payload);
    });
  });
}

function sink({ protocol, port }: TrafficOrder): void {
  if (protocol === 'udp') {
    createSocket({ type: 'udp4', reuseAddr: true }).bind(port, announce);
    return;
  }
  createServer((socket) => socket.on('error', () => {}).resume()).listen(port, '0.0.0.0', announce);
}

const order: TrafficOrder = JSON.parse(process.argv[2] ?? '');
setTimeout(() => process.exit(), order.seconds * 1000);
if (order.role === 'sink') sink(order);
else if (order.protocol === 'udp') sendUdp(order);
else sendTcp(order);
