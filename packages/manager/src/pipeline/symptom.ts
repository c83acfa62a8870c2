import type { AlarmCommand } from '../alarms/index.ts';
import type { NetworkSymptom } from '../correlation/index.ts';
import type { Answer } from '../diagnosis/index.ts';
import type { Finding } from './finding.ts';

/**
 * What the deciding stage reads. Symptoms state a condition rather than a step, so a repeat does no
 * harm, and they are plain JSON.
 */
export type Symptom =
  | NetworkSymptom
  | { type: 'finding'; finding: Finding }
  | { type: 'answer'; answer: Answer }
  | { type: 'command'; command: AlarmCommand };
