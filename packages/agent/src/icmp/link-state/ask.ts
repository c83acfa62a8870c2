import { randomBytes } from 'node:crypto';
import { awaitReplies } from '../await-replies.ts';
import type { Endpoint } from '../endpoint.ts';
import {
  copyMessage,
  type IncomingMessage,
  type OpenSocket,
  outgoingMessage,
} from '../socket/icmp-socket.ts';
import { decodeLinkState, encodeLinkStateRequest, type LinkRecord } from '../wire/link-state.ts';
import { ECHO_REPLY } from '../wire/message-types.ts';

/**
 * Sends the destination one link-state request for each TTL up to `hopCount`, and returns by TTL
 * the records of the nodes that answered. The socket must be a raw one.
 */
export async function askLinkState(
  to: Endpoint,
  hopCount: number,
  timeoutMs: number,
  openSocket: OpenSocket,
): Promise<Map<number, LinkRecord>> {
  const token = randomBytes(8);
  const records = new Map<number, LinkRecord>();
  // Routers answer from addresses of their own, so only the token tells a reply as ours.
  const receiver = (message: IncomingMessage): void => {
    const bytes = copyMessage(message);
    if (bytes[0] !== ECHO_REPLY[to.family]) return;
    const reply = decodeLinkState(to.family, bytes);
    // The node that made the reply comes last, behind any that stamped it on the way.
    const record = reply?.records.at(-1);
    if (record !== undefined && reply?.data.equals(token)) records.set(reply.sequence, record);
  };
  const socket = openSocket(to.family);
  try {
    for (let ttl = 1; ttl <= hopCount; ttl++) {
      socket.send([outgoingMessage(to, encodeLinkStateRequest(to.family, 0, ttl, token), ttl)], 1);
    }
    await awaitReplies(
      () => socket.receive(receiver),
      () => records.size >= hopCount,
      timeoutMs,
    );
    return records;
  } finally {
    socket.close();
  }
}
