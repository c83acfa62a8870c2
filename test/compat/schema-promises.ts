// biome-ignore lint/suspicious/noExplicitAny: a JSON Schema of any shape
export type Schema = Record<string, any>;

/** Users write input, so it may not come to need more; they read output, so it may not lack more. */
type Direction = 'input' | 'output';

function* valuePromises(path: string, schema: Schema): Generator<string> {
  for (const type of [schema.type ?? []].flat()) yield `${path} is ${type}`;
  for (const value of schema.enum ?? ('const' in schema ? [schema.const] : [])) {
    yield `${path} may be ${JSON.stringify(value)}`;
  }
  // An object's default is made of those of its keys.
  if ('default' in schema && schema.type !== 'object') {
    yield `${path} defaults to ${JSON.stringify(schema.default)}`;
  }
}

/** A JSON Schema as statements that stay true when something optional is added to it. */
export function* schemaPromises(
  path: string,
  schema: Schema | undefined,
  direction: Direction,
): Generator<string> {
  if (typeof schema !== 'object') return;
  yield* valuePromises(path, schema);
  const required: string[] = schema.required ?? [];
  if (direction === 'output') yield* required.map((key) => `${path}.${key} is always there`);
  else if (schema.properties) yield `${path} needs only [${required.toSorted().join(', ')}]`;

  for (const [key, child] of Object.entries<Schema>(schema.properties ?? {})) {
    if (!child.type) yield `${path}.${key} exists`;
    yield* schemaPromises(`${path}.${key}`, child, direction);
  }
  yield* schemaPromises(`${path}[]`, schema.items, direction);
  yield* schemaPromises(`${path}.*`, schema.additionalProperties, direction);
  for (const choice of schema.anyOf ?? schema.oneOf ?? schema.allOf ?? []) {
    yield* schemaPromises(path, choice, direction);
  }
}
