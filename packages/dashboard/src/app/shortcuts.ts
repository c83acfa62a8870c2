import { useEffect, useEffectEvent } from 'react';
import { preference } from './preferences.ts';

const CHORD_MS = 1_500;

type Bindings = Record<string, (() => void) | undefined>;

/** Single keys can be switched off, for those who dictate (WCAG 2.1.4). */
export const shortcutsSetting = preference('shortcuts', 'on');

const handlers = new Set<(keys: string) => boolean>();
let chordUntilMs = 0;

function isMeantForElement({ target, key }: KeyboardEvent): boolean {
  if (document.querySelector('dialog[open]')) return true;
  if (!(target instanceof Element)) return false;
  return target.matches(
    key === 'Enter'
      ? 'a, button, summary, :is(input, select, textarea)'
      : 'input, select, textarea',
  );
}

addEventListener('keydown', (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || isMeantForElement(event)) return;
  if (shortcutsSetting.get() === 'off') return;
  if (event.repeat && !['j', 'k'].includes(event.key)) return;
  const keys = event.timeStamp < chordUntilMs ? `g ${event.key}` : event.key;
  chordUntilMs = keys === 'g' ? event.timeStamp + CHORD_MS : 0;
  if ([...handlers].some((handle) => handle(keys))) event.preventDefault();
});

/** Binds keys such as `a`, or `g m` for one after the other, while the component is shown. */
export function useShortcuts(bindings: Bindings): void {
  const onKeys = useEffectEvent((keys: string): boolean => {
    const action = bindings[keys];
    action?.();
    return action !== undefined;
  });
  useEffect(() => {
    const handle = (keys: string): boolean => onKeys(keys);
    handlers.add(handle);
    return (): void => void handlers.delete(handle);
  }, []);
}
