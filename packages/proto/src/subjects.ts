const ROOT = 'netverdict.v1';

/**
 * Makes any name a single subject token, reversibly. Letters, digits and `-` stay; every other
 * UTF-8 byte becomes `_` and two hex digits, so a name cannot add a level or a wildcard.
 */
export function toToken(name: string): string {
  return name.replace(/[^A-Za-z0-9-]/gu, (character) =>
    Buffer.from(character).toString('hex').replace(/../g, '_$&'),
  );
}

export function fromToken(token: string): string {
  return token.replace(/(?:_[0-9a-f]{2})+/g, (escaped) =>
    Buffer.from(escaped.replaceAll('_', ''), 'hex').toString(),
  );
}

/** Stands for every name in a subject that is subscribed to. */
export const ANY: unique symbol = Symbol('any name');
type Name = string | typeof ANY;

function token(name: Name): string {
  return name === ANY ? '*' : toToken(name);
}

/** Where an agent is the sender, its name is the last token: see `senderOf`. */
export const subjects = {
  observations: (shard: number | typeof ANY, agent: Name): string =>
    `${ROOT}.observations.${shard === ANY ? '*' : shard}.${token(agent)}`,
  assignment: (agent: Name): string => `${ROOT}.assignment.${token(agent)}`,
  kqml: (receiver: Name, sender: Name): string =>
    `${ROOT}.kqml.${token(receiver)}.${token(sender)}`,
  incidents: (event: Name, site: Name): string =>
    `${ROOT}.incidents.${token(event)}.${token(site)}`,
  /** Between managers only. */
  symptoms: `${ROOT}.symptoms`,
  /** Between managers only: questions that the diagnosis wants put to an agent. */
  questions: `${ROOT}.questions`,
} as const;

/** The sender's name. It is read from the subject because server permissions cover that. */
export function senderOf(subject: string): string {
  return fromToken(subject.slice(subject.lastIndexOf('.') + 1));
}

/** Where the replies to a NATS user arrive, so that permissions can keep them from others. */
export function inboxOf(user: string): string {
  return `_INBOX.${toToken(user)}`;
}

export const streams = {
  observations: 'NETVERDICT_OBSERVATIONS',
  symptoms: 'NETVERDICT_SYMPTOMS',
  incidents: 'NETVERDICT_INCIDENTS',
} as const;
