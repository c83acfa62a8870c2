import { randomInt } from 'node:crypto';
import { awaitReplies } from '../await-replies.ts';
import { type Endpoint, hasAddress } from '../endpoint.ts';
import { describeSendError } from '../send-errors.ts';
import {
  copyMessage,
  type IncomingMessage,
  type OpenSocket,
  outgoingMessage,
} from '../socket/icmp-socket.ts';
import { decodeProbeReply, encodeProbeRequest, type InterfaceStatus } from '../wire/probe.ts';

const ATTEMPTS = 2;

/** Asks a node about one of its interfaces. Most nodes stay silent, which says nothing of it. */
export async function probeInterface(
  to: Endpoint,
  selector: string,
  timeoutMs: number,
  openSocket: OpenSocket,
): Promise<InterfaceStatus> {
  const sequence = randomInt(256);
  const request = outgoingMessage(to, encodeProbeRequest(to.family, sequence, selector));
  let status: InterfaceStatus | undefined;
  const receiver = (message: IncomingMessage): void => {
    if (message.error !== undefined || !hasAddress(to, message.peer)) return;
    const reply = decodeProbeReply(to.family, copyMessage(message));
    if (reply?.sequence === sequence) status = reply.status;
  };
  const socket = openSocket(to.family);
  try {
    for (let attempt = 0; attempt < ATTEMPTS && status === undefined; attempt++) {
      socket.send([request], 1);
      if (request.sendError !== undefined) return { error: describeSendError(request.sendError) };
      await awaitReplies(
        () => socket.receive(receiver),
        () => status !== undefined,
        timeoutMs,
      );
    }
    return status ?? { error: 'no answer; PROBE may be switched off there' };
  } finally {
    socket.close();
  }
}
