// Answers each IPv4 echo request as a router with RFC 5837 would when the TTL runs out.
// With the argument `legacy` it leaves out the length that RFC 4884 added.
import { addressBytes, endpointFromBytes } from '../../../packages/agent/dist/icmp/endpoint.js';
import { repeat } from '../../../packages/agent/dist/icmp/repeat.js';
import {
  copyMessage,
  outgoingMessage,
} from '../../../packages/agent/dist/icmp/socket/icmp-socket.js';
import { openRawSocket } from '../../../packages/agent/dist/icmp/socket/open.js';
import { encodeExtension } from '../../../packages/agent/dist/icmp/wire/extensions.js';

const IP_HEADER_BYTES = 20;
const QUOTED_BYTES = 128;
const INDEX_NAME_AND_MTU = 0x0b;
const port = Buffer.from('\0\0\0\x07\x0cge-0/0/1\0\0\0\0\0\x05\xdc', 'latin1');
const quotedWords = process.argv[2] === 'legacy' ? 0 : QUOTED_BYTES / 4;
const socket = openRawSocket(4, { offset: 0, value: 0x0800 });

function answer(request) {
  const quoted = Buffer.alloc(QUOTED_BYTES);
  quoted.set(copyMessage({ ...request, start: request.start - IP_HEADER_BYTES }));
  const header = Buffer.of(11, 0, 0, 0, 0, quotedWords, 0, 0);
  const error = Buffer.concat([header, quoted, encodeExtension(2, INDEX_NAME_AND_MTU, port)]);
  socket.send([outgoingMessage(endpointFromBytes(addressBytes(request.peer)), error)], 1);
}

console.log('listening');
await repeat(() => {
  socket.receive(answer);
  return 10;
}, AbortSignal.timeout(60_000));
