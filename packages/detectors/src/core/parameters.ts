export interface NumberParameter {
  /** A `duration` is in milliseconds. */
  kind: 'number' | 'integer' | 'duration';
  default: number;
  min: number;
  max: number;
  description: string;
}

export interface ChoiceParameter<Choice extends string = string> {
  kind: 'choice';
  default: Choice;
  choices: readonly Choice[];
  description: string;
}

export type ParameterSpec = NumberParameter | ChoiceParameter;
export type ParameterSpecs = Record<string, ParameterSpec>;

type ValueOf<Spec> = Spec extends ChoiceParameter<infer Choice> ? Choice : number;
export type ParameterValues<Specs extends ParameterSpecs> = {
  readonly [Name in keyof Specs]: ValueOf<Specs[Name]>;
};

type NumberParameterFactory = (
  description: string,
  value: number,
  range: [min: number, max: number],
) => NumberParameter;

function numeric(kind: NumberParameter['kind']): NumberParameterFactory {
  return (description, value, [min, max]) => ({ kind, default: value, min, max, description });
}

export const real: NumberParameterFactory = numeric('number');
export const integer: NumberParameterFactory = numeric('integer');
export const duration: NumberParameterFactory = numeric('duration');

/** The first choice is the default. */
export function choice<const Choice extends string>(
  description: string,
  choices: readonly [Choice, ...Choice[]],
): ChoiceParameter<Choice> {
  return { kind: 'choice', default: choices[0], choices, description };
}

/** Fills in the defaults. Throws a `RangeError` that names an unknown or unfit parameter. */
export function resolveParameters(
  specs: ParameterSpecs,
  given: Readonly<Record<string, unknown>>,
): ParameterValues<ParameterSpecs> {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(specs, name));
  if (unknown !== undefined) {
    throw new RangeError(`unknown parameter ${unknown}; known: ${Object.keys(specs).join(', ')}`);
  }
  return Object.fromEntries(
    Object.entries(specs).map(([name, spec]) => [name, checked(name, spec, given[name])]),
  );
}

function checked(name: string, spec: ParameterSpec, value: unknown): number | string {
  if (value === undefined) return spec.default;
  if (spec.kind === 'choice') {
    if (typeof value === 'string' && spec.choices.includes(value)) return value;
    throw new RangeError(`${name} must be one of ${spec.choices.join(', ')}`);
  }
  const inRange = typeof value === 'number' && value >= spec.min && value <= spec.max;
  if (inRange && (spec.kind === 'number' || Number.isInteger(value))) return value;
  const noun = spec.kind === 'number' ? 'a number' : 'a whole number';
  throw new RangeError(`${name} must be ${noun} from ${spec.min} to ${spec.max}`);
}
