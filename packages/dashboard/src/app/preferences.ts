import { Signal } from '../live/signal.ts';

/** A choice that this browser remembers. Where storage is blocked, it lasts until a reload. */
export function preference(name: string, initial: string): Signal<string> {
  const key = `netverdict.${name}`;
  const signal = new Signal(initial);
  try {
    signal.set(localStorage.getItem(key) ?? initial);
    signal.subscribe(() => localStorage.setItem(key, signal.get()));
  } catch {
    // The initial value stands.
  }
  return signal;
}
