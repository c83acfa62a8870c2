import { readdirSync, readFileSync } from 'node:fs';
import { InputError } from '@netverdict/proto';
import { Command, CommanderError } from 'commander';

const EXIT_FAILURE = 1;
const EXIT_BAD_INPUT = 2;
const COMMANDS = new URL('./commands/', import.meta.url);

/** Each file directly in `commands/` is one command, named after it, and has this export. */
interface CommandModule {
  register(program: Command): void;
}

function filesFor(wanted: string | undefined): string[] {
  if (wanted === '--version' || wanted === '-V') return [];
  const files = readdirSync(COMMANDS).filter((file) => file.endsWith('.js'));
  return files.includes(`${wanted}.js`) ? [`${wanted}.js`] : files.sort();
}

/** Loads only the command that was asked for, since some take long to load. */
async function buildProgram(wanted: string | undefined): Promise<Command> {
  const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
  const program = new Command('netverdict')
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride();
  for (const file of filesFor(wanted)) {
    const command: CommandModule = await import(new URL(file, COMMANDS).href);
    command.register(program);
  }
  return program;
}

/** Resolves with the exit code. */
export async function runCli(argv: string[]): Promise<number> {
  try {
    const program = await buildProgram(argv[2]);
    await program.parseAsync(argv);
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
    process.stderr.write(`netverdict: ${(error as Error).message}\n`);
    if (process.env.NETVERDICT_LOG === 'debug') process.stderr.write(`${(error as Error).stack}\n`);
    return error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILURE;
  }
}
