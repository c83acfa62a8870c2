import type { Catalog } from '../pipeline/catalog.ts';
import type { EmitSymptom, Judge, PartContext } from '../pipeline/parts.ts';
import type { Sample } from '../pipeline/sample.ts';
import type { StateMap } from '../store/state.ts';
import { ArmedRules } from './armed-rules.ts';
import { activeFinding, endedFinding, repeatMs } from './finding.ts';
import { Gatherer } from './gatherer.ts';
import { Learner } from './learner.ts';
import { type AppliedRule, Planner } from './plan.ts';
import type { RuleSet } from './rule-set.ts';
import { SampleScope } from './sample-scope.ts';
import { forgetRemoved } from './series.ts';
import { spanMs, spanSamples } from './span.ts';
import { countSample, hitCount, hitsNeeded, type Track } from './track.ts';

class RuleJudge implements Judge {
  readonly #catalog: Catalog;
  readonly #planner: Planner;
  readonly #learner: Learner;
  readonly #armed: ArmedRules;
  readonly #gatherer = new Gatherer();
  /** By resource. One on which no rule has had a recent hit has no entry. */
  readonly #tracks: StateMap<Track[]>;

  constructor(context: PartContext, ruleSet: RuleSet) {
    this.#catalog = context.catalog;
    this.#planner = new Planner(ruleSet, context.catalog);
    this.#learner = new Learner(context);
    this.#armed = new ArmedRules(context);
    this.#tracks = context.state.hot('rules.tracks');
    forgetRemoved(this.#tracks, context.catalog);
  }

  judge(sample: Sample, emit: EmitSymptom): void {
    this.#gatherer.offer(sample);
    const plan = this.#planner.rulesFor(sample);
    const scope = new SampleScope(sample, this.#catalog, this.#learner);
    scope.tracks = this.#tracks.get(sample.key);
    if (scope.tracks !== undefined) this.#dropOrphans(scope, plan, emit);
    for (const applied of plan) {
      const result = this.#test(applied, scope);
      if (result === true || scope.tracks !== undefined) this.#count(applied, result, scope, emit);
      this.#learn(applied, scope, result);
    }
    if (scope.tracks === undefined) return;
    if (scope.tracks.length > 0) this.#tracks.set(sample.key, scope.tracks);
    else this.#tracks.delete(sample.key);
  }

  relearn(sample: Sample): void {
    const scope = new SampleScope(sample, this.#catalog, this.#learner);
    for (const applied of this.#planner.rulesFor(sample)) {
      if (applied.rule.learn === undefined && applied.rule.after === undefined) continue;
      this.#learn(applied, scope, this.#test(applied, scope));
    }
  }

  #test(applied: AppliedRule, scope: SampleScope): unknown {
    scope.enter(applied);
    const { rule } = applied;
    if (!this.#armed.check(rule, scope)) return false;
    return scope.tracks === undefined ? rule.when.isTrue(scope) : rule.when.evaluate(scope);
  }

  #learn({ rule }: AppliedRule, scope: SampleScope, result: unknown): void {
    if (rule.learn !== undefined) this.#learner.learn(rule, rule.learn, scope, result === true);
  }

  /** Ends what rules left behind that have since been removed or switched off. */
  #dropOrphans(scope: SampleScope, plan: AppliedRule[], emit: EmitSymptom): void {
    for (const track of scope.tracks ?? []) {
      if (!plan.some(({ rule }) => rule.name === track.rule)) this.#end(track, scope, emit);
    }
  }

  #count(applied: AppliedRule, result: unknown, scope: SampleScope, emit: EmitSymptom): void {
    const { sample } = scope;
    let track = scope.tracks?.find(({ rule }) => rule === applied.rule.name);
    if (track === undefined) {
      if (result !== true) return;
      track = {
        rule: applied.rule.name,
        sinceMs: sample.timeMs,
        lastMs: -1,
        run: 0,
        hitsMs: [],
        clean: 0,
      };
      scope.tracks = [...(scope.tracks ?? []), track];
    }
    if (sample.timeMs === track.lastMs) return;
    if (typeof result === 'boolean') countSample(track, result, applied.persistence, sample);
    if (Object.keys(applied.rule.gather).length > 0) this.#gatherer.follow(sample);
    if (track.announcedMs !== undefined) {
      this.#followUp(applied, track, result, scope, emit);
      return;
    }
    const hits = hitCount(track, applied.persistence);
    if (hits === 0) {
      this.#end(track, scope, emit);
    } else if (result === true && hits >= hitsNeeded(applied.persistence, sample)) {
      track.sinceMs = track.hitsMs[0] ?? track.sinceMs;
      track.raisedMs = sample.timeMs;
      this.#raiseMark(applied, track, scope);
      this.#announce(applied, track, scope, emit);
    }
  }

  /** For a rule that holds already: it may end, hold in a new way, or be due for repeating. */
  #followUp(
    applied: AppliedRule,
    track: Track,
    result: unknown,
    scope: SampleScope,
    emit: EmitSymptom,
  ): void {
    const { timeMs, intervalMs } = scope.sample;
    const { until, rearm } = applied.rule;
    const negated = typeof result === 'boolean' ? !result : undefined;
    const isOver = until === undefined || result === true ? negated : until.evaluate(scope);
    if (typeof isOver !== 'boolean') return;
    track.clean = isOver ? track.clean + 1 : 0;
    if (result !== true) track.run = 0;
    if (track.clean >= spanSamples(applied.clearFor, intervalMs)) {
      this.#end(track, scope, emit);
      return;
    }
    const rearmedMs = rearm && (track.raisedMs ?? 0) + spanMs(rearm, intervalMs);
    const crossedAnew = track.run === 1 && rearmedMs !== undefined && timeMs > rearmedMs;
    if (crossedAnew) track.raisedMs = timeMs;
    const rose = result === true && this.#raiseMark(applied, track, scope);
    const isDue = Math.abs(timeMs - (track.announcedMs ?? 0)) >= repeatMs(intervalMs);
    if (crossedAnew || rose || isDue) this.#announce(applied, track, scope, emit);
  }

  #raiseMark({ rule }: AppliedRule, track: Track, scope: SampleScope): boolean {
    const level = rule.highWater?.evaluate(scope);
    if (typeof level !== 'number' || level <= (track.mark ?? Number.NEGATIVE_INFINITY))
      return false;
    track.mark = level;
    return true;
  }

  #announce(applied: AppliedRule, track: Track, scope: SampleScope, emit: EmitSymptom): void {
    track.announcedMs = scope.sample.timeMs;
    if (!applied.rule.announced) return;
    track.told = true;
    emit({ type: 'finding', finding: activeFinding(applied, track, scope, this.#gatherer) });
  }

  #end(track: Track, scope: SampleScope, emit: EmitSymptom): void {
    scope.tracks = scope.tracks?.filter((other) => other !== track);
    if (track.told) emit({ type: 'finding', finding: endedFinding(track.rule, scope.sample) });
  }
}

/** Judges samples by the rules, and emits a finding whenever one starts or stops holding. */
export function createRuleJudge(context: PartContext, ruleSet: RuleSet): Judge {
  return new RuleJudge(context, ruleSet);
}
