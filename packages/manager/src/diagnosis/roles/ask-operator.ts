import { randomUUID } from 'node:crypto';
import {
  type Bus,
  factsFromTerm,
  type KifValue,
  KQML_ROLES,
  KqmlEndpoint,
  KqmlError,
  parameterText,
  parseTerm,
  type ReceivedKqml,
  termText,
} from '@netverdict/proto';
import { ApiError } from '../../api/route-context.ts';
import { BROKER_TIMEOUT_MS } from './broker.ts';

export interface OperatorAnswer {
  /** The names of the relation's arguments. */
  arguments: string[];
  /** One row of arguments for each fact, best first. */
  rows: KifValue[][];
  /** The KQML that was sent and received. */
  messages: string[];
}

/** Leaves the role time to say that the agent is silent. */
const TIMEOUT_MS = BROKER_TIMEOUT_MS + 2_000;

function readAnswer(sent: string, reply: ReceivedKqml | undefined): OperatorAnswer {
  if (reply === undefined) throw new ApiError(504, 'no answer in time');
  if (reply.performative !== 'tell') {
    const status = reply.performative === 'error' ? 400 : 404;
    throw new ApiError(status, parameterText(reply, 'comment') ?? reply.performative);
  }
  const names = [reply.parameters.get('arguments') ?? []].flat();
  return {
    arguments: names.map((name) => termText(name) ?? ''),
    rows: factsFromTerm(reply.parameters.get('content')).map(({ values }) => values),
    messages: [sent, reply.text],
  };
}

/** Puts a person's question, in KIF, to the user interface role. Throws `ApiError`. */
export async function askForOperator(
  bus: Bus,
  question: string,
  agent?: string,
): Promise<OperatorAnswer> {
  const endpoint = new KqmlEndpoint(`@operator-${randomUUID().slice(-12)}`, bus);
  let settle: (reply: ReceivedKqml | undefined) => void = () => undefined;
  const replied = new Promise<ReceivedKqml | undefined>((resolve) => {
    settle = resolve;
  });
  const listener = endpoint.listen(settle, { silent: true });
  const timer = setTimeout(() => settle(undefined), TIMEOUT_MS).unref();
  try {
    const parameters = { 'reply-with': 'q1', agent, content: parseTerm(question) };
    const sent = endpoint.send(KQML_ROLES.userInterface, 'ask-all', parameters);
    return readAnswer(sent, await replied);
  } catch (error) {
    throw error instanceof KqmlError ? new ApiError(400, error.message) : error;
  } finally {
    clearTimeout(timer);
    listener.stop();
  }
}
