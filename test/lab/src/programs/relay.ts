// Runs inside a node. A socket stays in the network where it was made, whoever holds it, so
// handing a listening socket across is all it takes to join two loopbacks.
import { createServer, type Server } from 'node:net';
import { pipeConnections } from '../pipe-connections.ts';

const [mode, port] = process.argv.slice(2);

process.on('disconnect', () => process.exit());
if (mode === 'listen') {
  const server = createServer().listen(Number(port), '127.0.0.1', () => {
    process.send?.('listening', server, {}, () => server.close());
  });
} else {
  process.once('message', (_message, server) => {
    pipeConnections(server as Server, Number(port));
    process.send?.('relaying');
  });
}
