// All that users' programs and files rely on, as one promise a line. An addition to the product
// adds lines; a removal or a change takes some away.
import { join } from 'node:path';
import { streams, subjects } from '@netverdict/proto';
import type { Command } from 'commander';
import protobuf from 'protobufjs';
import { configJsonSchema } from '../../packages/cli/src/config/schema.ts';
import { commandsBelow, loadProgram } from '../kit/commands.ts';
import { freePort, ROOT, startCli, tempDir } from '../kit/index.ts';
import { readExports } from './declarations.ts';
import { type Schema, schemaPromises } from './schema-promises.ts';

function* exportPromises(library: string): Generator<string> {
  for (const [name, parts] of readExports(join(ROOT, 'packages', library, 'dist/index.d.ts'))) {
    for (const part of parts) yield `export ${library} ${name}: ${part}`;
  }
}

function* commandPromises(words: string, command: Command): Generator<string> {
  const mandatory = command.options.filter((option) => option.mandatory).map(({ long }) => long);
  const count = command.registeredArguments.filter(({ required }) => required).length;
  yield `command ${words} needs only ${count} arguments and [${mandatory.sort().join(', ')}]`;
  for (const [index, { variadic }] of command.registeredArguments.entries()) {
    yield `command ${words} takes argument ${index + 1}${variadic ? ' and more' : ''}`;
  }
  for (const option of command.options) {
    const flag = `flag ${words} ${option.long}`;
    yield `${flag} takes ${option.required ? 'a value' : 'no value'}`;
    if (option.short) yield `${flag} is also ${option.short}`;
    if (option.envVar) yield `${flag} is also $${option.envVar}`;
    for (const choice of option.argChoices ?? []) yield `${flag} may be ${choice}`;
    // A described default may be worked out on the spot, such as the user's name.
    const fallback = option.defaultValueDescription ?? JSON.stringify(option.defaultValue);
    if (fallback !== undefined) yield `${flag} defaults to ${fallback}`;
  }
}

function* busPromises(): Generator<string> {
  for (const [name, subject] of Object.entries(subjects)) {
    const example = typeof subject === 'string' ? subject : subject('a.1' as never, 'b é');
    yield `subject ${name} is ${example}`;
  }
  for (const [name, stream] of Object.entries(streams)) yield `stream ${name} is ${stream}`;
}

function* fieldPromises(space: protobuf.ReflectionObject): Generator<string> {
  if (space instanceof protobuf.Type) {
    for (const { id, name, type, repeated } of space.fieldsArray) {
      yield `protobuf ${space.name} field ${id} is ${repeated ? 'repeated ' : ''}${type} ${name}`;
    }
  }
  if (space instanceof protobuf.Enum) {
    for (const [name, id] of Object.entries(space.values))
      yield `protobuf ${space.name} value ${id} is ${name}`;
  }
  for (const nested of (space as protobuf.Namespace).nestedArray ?? [])
    yield* fieldPromises(nested);
}

function* operationPromises(route: string, operation: Schema): Generator<string> {
  const json = (holder?: Schema): Schema | undefined =>
    holder?.content?.['application/json']?.schema;
  const parameters: Schema[] = operation.parameters ?? [];
  const needed = parameters.filter(({ required }) => required).map(({ name }) => name);
  yield `${route} needs only [${needed.sort().join(', ')}]`;
  for (const { name, schema } of parameters)
    yield* schemaPromises(`${route} ?${name}`, schema, 'input');
  yield* schemaPromises(`${route} body`, json(operation.requestBody), 'input');
  for (const [status, response] of Object.entries<Schema>(operation.responses ?? {})) {
    yield* schemaPromises(`${route} ${status} reply`, json(response), 'output');
  }
}

async function routePromises(): Promise<string[]> {
  const up = startCli(['up', '--listen', `127.0.0.1:${await freePort()}`], { cwd: tempDir() });
  const [, url] = await up.waitFor(/Dashboard: (\S+)/);
  const { paths } = (await (await fetch(`${url}/api/v1/openapi.json`)).json()) as Schema;
  await up.stop();
  return Object.entries<Schema>(paths).flatMap(([path, operations]) =>
    Object.entries<Schema>(operations).flatMap(([method, operation]) => [
      ...operationPromises(`route ${method.toUpperCase()} ${path}`, operation),
    ]),
  );
}

export async function readSurface(): Promise<string[]> {
  const commands = commandsBelow(await loadProgram());
  const promises = new Set([
    ...exportPromises('detectors'),
    ...exportPromises('proto'),
    ...commands.flatMap(([words, command]) => [...commandPromises(words, command)]),
    ...schemaPromises('config', configJsonSchema(), 'input'),
    ...busPromises(),
    ...fieldPromises(protobuf.loadSync(join(ROOT, 'packages/proto/schema/observations.proto'))),
    ...(await routePromises()),
  ]);
  return [...promises].sort();
}
