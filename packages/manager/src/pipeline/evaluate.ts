import { createHeartbeatKeeper } from '../agents/heartbeats.ts';
import { createAnomalyJudge } from '../anomalies/index.ts';
import { createNetworkObserver } from '../correlation/index.ts';
import { createRecorder } from '../history/recorder.ts';
import { createFlowSampler } from '../rates/flow-samples.ts';
import { createPingSampler } from '../rates/ping-samples.ts';
import { createSnmpSampler } from '../rates/snmp/index.ts';
import { createForwardingSampler, createRuleJudge } from '../rules/index.ts';
import type { AgentObservation, EmitSymptom, Judge, PartContext } from './parts.ts';
import type { Sample } from './sample.ts';
import type { ManagerSettings } from './settings.ts';

/** The first stage: from observations to symptoms, for the devices of one shard. */
export interface Evaluator extends Judge {
  evaluate(observation: AgentObservation, emit: EmitSymptom): void;
  /** After a crash: takes an observation that was evaluated before, to rebuild cold state. */
  reevaluate(observation: AgentObservation): void;
}

export function createEvaluator(context: PartContext, settings: ManagerSettings): Evaluator {
  const observers = [createNetworkObserver(context), createHeartbeatKeeper(context)];
  const samplers = [
    createPingSampler(context),
    createSnmpSampler(context),
    createFlowSampler(context),
    createForwardingSampler(context),
  ];
  const judges = [
    createRuleJudge(context, settings.ruleSet),
    createAnomalyJudge(context, settings.detectors),
  ];
  const recorder = createRecorder(context, settings.history);

  function samplesOf(observation: AgentObservation): Sample[] {
    return ([] as Sample[]).concat(...samplers.map((sampler) => sampler.sample(observation)));
  }

  function judge(sample: Sample, emit: EmitSymptom): void {
    for (const part of judges) part.judge(sample, emit);
  }

  function relearn(sample: Sample): void {
    for (const part of judges) part.relearn(sample);
  }

  return {
    judge,
    relearn,
    evaluate(observation, emit): void {
      for (const observer of observers) observer.observe(observation, emit);
      const samples = samplesOf(observation);
      const emitAndNote: EmitSymptom = (symptom) => {
        emit(symptom);
        if (symptom.type === 'finding') recorder?.noteFinding(symptom.finding);
      };
      for (const sample of samples) judge(sample, emitAndNote);
      recorder?.record(observation, samples);
    },
    reevaluate(observation): void {
      const samples = samplesOf(observation);
      for (const sample of samples) relearn(sample);
      recorder?.relearn(observation, samples);
    },
  };
}
