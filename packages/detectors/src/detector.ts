import { Calendar } from './core/calendar.ts';
import type { Direction, Judgement, Method, Range, Setup } from './core/method.ts';
import { at } from './core/numbers.ts';
import { bytesOf, type FixedShape, PackedState } from './core/packed-state.ts';
import { type ParameterSpecs, type ParameterValues, resolveParameters } from './core/parameters.ts';
import { DEFAULT_METHOD, METHOD_NAMES, METHODS, type MethodName } from './registry.ts';

const SNAPSHOT_FORMAT_VERSION = 1;
const MAX_INPUTS = 32;

/** Larger values count as missing, so that no square or 32-bit float overflows. */
const MAX_MAGNITUDE = 1e30;

export interface DetectorOptions {
  /** How often samples are due. They may come early, late or not at all. */
  intervalMs: number;
  method?: MethodName;
  parameters?: Readonly<Record<string, number | string>>;
  /** The names of the inputs. Default: the one input `value`. */
  metrics?: readonly string[];
  /** For each input, the smallest deviation that matters. Default: 0. */
  floors?: readonly number[];
  /** Default: UTC, without holidays. */
  calendar?: Calendar;
}

/** What a detector makes of one sample. */
export interface Assessment {
  /** `unknown` is for a missing, repeated or late sample, which changes nothing. */
  status: Judgement['status'] | 'unknown';
  /** True on the one sample at which an anomaly is to be told. */
  alarm: boolean;
  /** From 0 to 1. */
  score: number;
  /** The input that strayed most, the value seen and where it was expected. */
  metric: string;
  value: number | undefined;
  expected: Range | undefined;
  direction: Direction;
  hint: string | undefined;
  details: Record<string, number> | undefined;
}

/** Plain data: JSON types, NaN and typed arrays. */
export interface DetectorSnapshot {
  formatVersion: number;
  /** Names all that the state depends on. */
  signature: string;
  lastMs: number;
  anomalous: boolean;
  state: unknown;
}

/** Checked options, which any number of detectors can share. */
export class DetectorPlan {
  readonly methodName: MethodName;
  readonly method: Method;
  readonly setup: Setup<ParameterValues<ParameterSpecs>>;
  readonly signature: string;

  /** Throws a `RangeError` that says which option is unfit. */
  constructor(options: DetectorOptions) {
    const { method: name = DEFAULT_METHOD, metrics = ['value'], intervalMs } = options;
    if (!METHOD_NAMES.includes(name)) {
      throw new RangeError(`unknown method ${name}; known: ${METHOD_NAMES.join(', ')}`);
    }
    const method = METHODS[name];
    const parameters = resolveParameters(method.parameters, options.parameters ?? {});
    const problem = method.check?.(parameters);
    if (problem) throw new RangeError(problem);
    if (!(intervalMs > 0)) throw new RangeError('intervalMs must be above 0');
    if (metrics.length === 0) throw new RangeError(`${name} needs a metric`);
    const most = method.inputs ? (method.inputs.most ?? MAX_INPUTS) : 1;
    if (metrics.length > most) throw new RangeError(`${name} takes at most ${most} of the metrics`);

    const floors = metrics.map((_, index) => options.floors?.[index] ?? 0);
    const calendar = options.calendar ?? new Calendar();
    this.methodName = name;
    this.method = method;
    this.setup = { parameters, metrics, floors, intervalMs, calendar };
    const basis = [method.stateVersion, parameters, metrics, intervalMs, calendar.timeZone];
    this.signature = JSON.stringify([name, ...basis]);
  }

  /** Whether a detector of this plan can carry on from the snapshot. */
  fits(snapshot: DetectorSnapshot): boolean {
    const { formatVersion, signature } = snapshot;
    return formatVersion === SNAPSHOT_FORMAT_VERSION && signature === this.signature;
  }
}

const packedStates = new WeakMap<DetectorPlan, PackedState>();

function packedStateOf(plan: DetectorPlan): PackedState {
  const { method, setup } = plan;
  const packed = packedStates.get(plan) ?? new PackedState(method.start(setup) as FixedShape);
  packedStates.set(plan, packed);
  return packed;
}

/** Watches one series, or several together, in one pass and bounded memory. */
export class Detector {
  readonly plan: DetectorPlan;
  readonly #state: unknown;
  /** In place of `#state`, for a method with a fixed shape. */
  readonly #packed: PackedState | undefined;
  readonly #cells: Float64Array | undefined;
  #lastMs: number;
  #anomalous: boolean;

  /**
   * Throws a `RangeError` for unfit options, or a snapshot that was taken under others. Without
   * `copy` it takes the snapshot over, which is then not to be used again.
   */
  constructor(
    options: DetectorOptions | DetectorPlan,
    snapshot?: DetectorSnapshot,
    { copy = true }: { copy?: boolean } = {},
  ) {
    this.plan = options instanceof DetectorPlan ? options : new DetectorPlan(options);
    if (snapshot && !this.plan.fits(snapshot)) {
      throw new RangeError('the snapshot is of another version, method or set of options');
    }
    const { method, setup } = this.plan;
    if (method.hasFixedShape) {
      const packed = packedStateOf(this.plan);
      this.#packed = packed;
      const saved = snapshot?.state as Uint8Array | undefined;
      this.#cells = saved ? packed.restoreCells(saved, copy) : packed.createCells();
    } else if (snapshot) this.#state = copy ? structuredClone(snapshot.state) : snapshot.state;
    else this.#state = method.start(setup);
    this.#lastMs = snapshot?.lastMs ?? -Number.MAX_VALUE;
    this.#anomalous = snapshot?.anomalous ?? false;
  }

  /** Takes one value, or one for each metric in order. NaN stands for a missing one. */
  observe(timeMs: number, sample: number | readonly number[]): Assessment {
    const { metrics } = this.plan.setup;
    const given = typeof sample === 'number' ? [sample] : sample;
    const values =
      metrics.length === 1 ? [usable(given[0])] : metrics.map((_, input) => usable(given[input]));
    const inOrder = timeMs > this.#lastMs && Number.isFinite(timeMs);
    if (!inOrder || values.every(Number.isNaN)) return this.#describe(undefined, values, false);

    this.#lastMs = timeMs;
    const judgement = this.#step(timeMs, values);
    const anomalous = judgement.status === 'anomalous';
    const alarm = anomalous && (!this.#anomalous || judgement.renewed === true);
    this.#anomalous = anomalous;
    return this.#describe(judgement, values, alarm);
  }

  /** Without `copy` it is far cheaper, but holds only until the next sample. */
  snapshot({ copy = true }: { copy?: boolean } = {}): DetectorSnapshot {
    return {
      formatVersion: SNAPSHOT_FORMAT_VERSION,
      signature: this.plan.signature,
      lastMs: this.#lastMs,
      anomalous: this.#anomalous,
      state: this.#savedState(copy),
    };
  }

  #step(timeMs: number, values: number[]): Judgement {
    const { method, setup } = this.plan;
    if (!this.#packed || !this.#cells) return method.step(this.#state, timeMs, values, setup);
    const judgement = method.step(this.#packed.open(this.#cells), timeMs, values, setup);
    this.#packed.close();
    return judgement;
  }

  #savedState(copy: boolean): unknown {
    if (!this.#cells) return copy ? structuredClone(this.#state) : this.#state;
    const bytes = bytesOf(this.#cells);
    return copy ? bytes.slice() : bytes;
  }

  #describe(judgement: Judgement | undefined, values: number[], alarm: boolean): Assessment {
    const input = judgement?.input ?? 0;
    const value = at(values, input);
    return {
      status: judgement?.status ?? 'unknown',
      alarm,
      score: judgement?.score ?? 0,
      metric: this.plan.setup.metrics[input] ?? '',
      value: Number.isNaN(value) ? undefined : value,
      expected: judgement?.expected,
      direction: judgement?.direction ?? 'high',
      hint: judgement?.hint,
      details: judgement?.details,
    };
  }
}

function usable(value = Number.NaN): number {
  return Math.abs(value) <= MAX_MAGNITUDE ? value : Number.NaN;
}
