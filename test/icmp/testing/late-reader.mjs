// Sends one echo, has it sit in the socket, and only then reads the reply.
import { setTimeout as pause } from 'node:timers/promises';
import { Echoer } from '../../../packages/agent/dist/icmp/echoer.js';
import { parseEndpoint } from '../../../packages/agent/dist/icmp/endpoint.js';
import { openEchoSocket } from '../../../packages/agent/dist/icmp/socket/open.js';

const UNREAD_MS = 600;
let isReading = false;

function openSocket(family) {
  const socket = openEchoSocket(family);
  return {
    send: (...args) => socket.send(...args),
    receive: (...args) => isReading && socket.receive(...args),
  };
}

const echoer = new Echoer(openSocket, 1);
const onReply = (_, rttMs) => console.log(JSON.stringify({ rttMs, unreadMs: UNREAD_MS }));
echoer.send(parseEndpoint(process.argv[2]), { onReply }, 0);
echoer.exchange();
await pause(UNREAD_MS);
isReading = true;
echoer.exchange();
