import {
  type DepartureReceiver,
  type IcmpSocket,
  type OutgoingMessage,
  type Receiver,
  SEND_BUFFER_FULL,
} from './icmp-socket.ts';

const MAX_SOCKETS = 32;

/**
 * One socket, and more once its send buffer is full. An echo to a dead neighbour stays in that
 * buffer until ARP gives up, so a few hundred dead hosts would otherwise shut out the live ones.
 */
export class SocketPool implements IcmpSocket {
  readonly #open: () => IcmpSocket;
  readonly #sockets: IcmpSocket[];

  constructor(open: () => IcmpSocket) {
    this.#open = open;
    this.#sockets = [open()];
  }

  send(messages: readonly OutgoingMessage[], count: number): void {
    let waiting = messages;
    let waitingCount = count;
    for (let index = 0; index < MAX_SOCKETS && waitingCount > 0; index++) {
      const socket = this.#sockets[index] ?? this.#grow();
      socket?.send(waiting, waitingCount);
      if (socket === undefined || waiting[waitingCount - 1]?.sendError !== SEND_BUFFER_FULL) return;
      waiting = waiting.slice(0, waitingCount).filter((one) => one.sendError === SEND_BUFFER_FULL);
      waitingCount = waiting.length;
    }
  }

  receive(receiver: Receiver, onDeparture?: DepartureReceiver): void {
    for (const socket of this.#sockets) socket.receive(receiver, onDeparture);
  }

  droppedMessages(): number {
    return this.#sockets.reduce((sum, socket) => sum + socket.droppedMessages(), 0);
  }

  close(): void {
    for (const socket of this.#sockets.splice(0)) socket.close();
  }

  #grow(): IcmpSocket | undefined {
    try {
      this.#sockets.push(this.#open());
      return this.#sockets.at(-1);
    } catch {
      // The messages keep their send error, which is what the operator gets to see.
      return undefined;
    }
  }
}
