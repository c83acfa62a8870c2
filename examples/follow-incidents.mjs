// Prints each incident event once it is stored, and after a restart catches up on what it missed.
// Copy it to a folder of your own, run "npm install nats@2" there, and then:
//
//   node follow-incidents.mjs tls://nats-1.example.com:4222 subscriber.login wall-display
//
// The last argument names its place in the stream, which the server keeps. For a private
// authority set NODE_EXTRA_CA_CERTS. With NETVERDICT_URL (and NETVERDICT_TOKEN) set, it starts
// with the incidents that are open already.
import { readFileSync } from 'node:fs';
import { connect } from 'nats';

const STREAM = 'NETVERDICT_INCIDENTS';

const [url, loginFile, name] = process.argv.slice(2);
if (!name) {
  console.error('usage: follow-incidents.mjs NATS_URL LOGIN_FILE NAME');
  process.exit(2);
}

/** The revision last shown of each open incident. */
const revisions = new Map();

function show(event, incident) {
  if (incident.revision <= (revisions.get(incident.id) ?? -1)) return;
  if (incident.state === 'open') revisions.set(incident.id, incident.revision);
  else revisions.delete(incident.id);
  console.log(`${event} ${incident.id} ${JSON.stringify(incident.summary)}`);
}

async function showSnapshot({ NETVERDICT_URL, NETVERDICT_TOKEN }) {
  const headers = NETVERDICT_TOKEN ? { authorization: `Bearer ${NETVERDICT_TOKEN}` } : {};
  const reply = await fetch(`${NETVERDICT_URL}/api/v1/incidents?state=open`, { headers });
  if (!reply.ok) throw new Error(`the API answered ${reply.status}`);
  for (const incident of (await reply.json()).incidents) show('open', incident);
}

const [user, pass] = readFileSync(loginFile, 'utf8').trim().split(':');
const { host, hostname, protocol } = new URL(url);
const nats = await connect({
  servers: host,
  user,
  pass,
  tls: protocol === 'tls:' ? { host: hostname } : undefined,
  inboxPrefix: `_INBOX.${user}`,
  maxReconnectAttempts: -1,
});

// The consumer comes before the snapshot, so that no event falls between the two.
const manager = await nats.jetstreamManager();
await manager.consumers.add(STREAM, {
  durable_name: name,
  deliver_policy: 'new',
  ack_policy: 'explicit',
  // One at a time, so that an event that is delivered again cannot come after a later one.
  max_ack_pending: 1,
});
if (process.env.NETVERDICT_URL) await showSnapshot(process.env);

const consumer = await nats.jetstream().consumers.get(STREAM, name);
const messages = await consumer.consume();
process.once('SIGINT', () => messages.stop()).once('SIGTERM', () => messages.stop());
console.error('following');
for await (const message of messages) {
  const { formatVersion, event, incident } = message.json();
  if (formatVersion === 1) show(event, incident);
  message.ack();
}
await nats.drain();
