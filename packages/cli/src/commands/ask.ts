import type { OperatorAnswer } from '@netverdict/manager';
import { nameTerm, printTerm, type Term } from '@netverdict/proto';
import type { Command } from 'commander';
import { ApiClient, urlOption } from '../client/api-client.ts';
import { printJson, printLines, printTable } from '../output.ts';

interface AskOptions {
  url: string;
  agent?: string;
  kqml?: boolean;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  netverdict ask                                list what the agents can answer
  netverdict ask top-host users broadcast       who broadcasts most on the segment "users"
  netverdict ask host-service users bytes 192.0.2.10
  netverdict ask mac-port sw-21 00:a0:c9:2d:58:2d
  netverdict ask --kqml '(network-fault ?id ?place broadcast-storm)'`;

/** Words from the command line are text, whatever they hold, unless they are variables. */
function argumentTerm(word: string): Term {
  return /^\?[\w-]*$/.test(word) ? { word } : word;
}

function questionOf([relation = 'skill', ...given]: string[]): string {
  if (relation.trimStart().startsWith('(')) return [relation, ...given].join(' ');
  return printTerm([nameTerm(relation), ...given.map(argumentTerm)]);
}

async function ask(words: string[], { url, agent, kqml, json }: AskOptions): Promise<void> {
  const body = { question: questionOf(words), agent };
  const answer = await new ApiClient(url).send<OperatorAnswer>('POST', '/ask', body);
  const names = answer.arguments;
  if (json) {
    printJson(
      answer.rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]]))),
    );
  } else if (kqml) {
    printLines(answer.messages);
  } else if (answer.rows.length === 0) {
    process.stdout.write('Nothing fits this question.\n');
  } else {
    printTable(
      names.map((name) => name.toUpperCase()),
      answer.rows,
    );
  }
}

export function register(program: Command): void {
  program
    .command('ask')
    .description('put a question to the agent that can answer it')
    .argument('[question...]', 'a relation and its arguments, or one sentence in KIF')
    .option('--agent <name>', 'ask this agent and no other')
    .option('--kqml', 'print the KQML messages')
    .addOption(urlOption())
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(ask);
}
