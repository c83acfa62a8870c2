// Answers each echo request as a router with RFC 5837 would when the TTL runs out.
// With the argument `legacy` it leaves out the length that RFC 4884 added. The next argument is the
// IPv6 address that requests are sent to, which a raw socket is not shown.
import {
  addressBytes,
  endpointFromBytes,
  parseEndpoint,
} from '../../../packages/agent/dist/icmp/endpoint.js';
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
const [form, ownIpv6] = process.argv.slice(2);
const quotedLength = (unitBytes) => (form === 'legacy' ? 0 : QUOTED_BYTES / unitBytes);

function ipv6Header({ start, end, peer }) {
  const fixed = Buffer.of(0x60, 0, 0, 0, 0, end - start, 58, 1);
  return Buffer.concat([fixed, addressBytes(peer), addressBytes(parseEndpoint(ownIpv6).words)]);
}

const FAMILIES = [
  {
    socket: openRawSocket(4, { offset: 0, value: 0x0800 }),
    header: Buffer.of(11, 0, 0, 0, 0, quotedLength(4), 0, 0),
    packetOf: (request) => copyMessage({ ...request, start: request.start - IP_HEADER_BYTES }),
  },
  {
    socket: openRawSocket(6, { offset: 0, value: 0x8000 }),
    header: Buffer.of(3, 0, 0, 0, quotedLength(8), 0, 0, 0),
    packetOf: (request) => Buffer.concat([ipv6Header(request), copyMessage(request)]),
  },
];

function answer({ socket, header, packetOf }, request) {
  const quoted = Buffer.alloc(QUOTED_BYTES);
  quoted.set(packetOf(request));
  const error = Buffer.concat([header, quoted, encodeExtension(2, INDEX_NAME_AND_MTU, port)]);
  socket.send([outgoingMessage(endpointFromBytes(addressBytes(request.peer)), error)], 1);
}

console.log('listening');
await repeat(() => {
  for (const family of FAMILIES) family.socket.receive((request) => answer(family, request));
  return 10;
}, AbortSignal.timeout(60_000));
