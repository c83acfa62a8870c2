import type { ReactElement } from 'react';
import { capitalized } from '../format/text.ts';
import { Icon, type IconName } from './icon.tsx';

export type Tone = 'critical' | 'major' | 'minor' | 'warning' | 'good' | 'unknown';

const ICONS: Record<Tone, IconName> = {
  critical: 'octagon',
  major: 'triangle',
  minor: 'diamond',
  warning: 'notice',
  good: 'good',
  unknown: 'question',
};

const STATES_BY_TONE: Record<Tone, string[]> = {
  critical: ['critical', 'down', 'failed', 'silent'],
  major: ['major', 'unreachable'],
  minor: ['minor'],
  warning: ['warning', 'pending'],
  good: ['up', 'ok', 'cleared', 'delivered'],
  unknown: [],
};

/** A state that is not known here is never shown as good. */
export function toneOf(state: string): Tone {
  const tones = Object.keys(STATES_BY_TONE) as Tone[];
  return tones.find((tone) => STATES_BY_TONE[tone].includes(state)) ?? 'unknown';
}

/** A state or a severity as a shape, a word and a colour. */
export function State({ is, tone = toneOf(is) }: { is: string; tone?: Tone }): ReactElement {
  return (
    <span className="state" data-tone={tone}>
      <Icon name={is === 'disabled' ? 'barred' : ICONS[tone]} />
      {capitalized(is.replaceAll('-', ' '))}
    </span>
  );
}
