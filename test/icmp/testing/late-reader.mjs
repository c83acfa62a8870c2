// Sends echoes, has each sit in the socket, and only then reads the reply.
import { setTimeout as pause } from 'node:timers/promises';
import { Echoer } from '../../../packages/agent/dist/icmp/echoer.js';
import { parseEndpoint } from '../../../packages/agent/dist/icmp/endpoint.js';
import { openEchoSocket } from '../../../packages/agent/dist/icmp/socket/open.js';

const UNREAD_MS = 600;
// Linux starts to stamp arrivals some time after the first socket asks, so early echoes may have none.
const MAX_ECHOES = 10;
let isReading = false;

function openSocket(family) {
  const socket = openEchoSocket(family);
  return {
    send: (...args) => socket.send(...args),
    receive: (...args) => isReading && socket.receive(...args),
  };
}

const echoer = new Echoer(openSocket, 1);
let rttMs = MAX_ECHOES * UNREAD_MS;
function onReply(_tag, measuredMs) {
  rttMs = measuredMs;
}

for (let echo = 0; echo < MAX_ECHOES && rttMs >= UNREAD_MS / 2; echo++) {
  isReading = false;
  echoer.send(parseEndpoint(process.argv[2]), { onReply }, 0);
  echoer.exchange();
  await pause(UNREAD_MS);
  isReading = true;
  echoer.exchange();
}
console.log(JSON.stringify({ rttMs, unreadMs: UNREAD_MS }));
