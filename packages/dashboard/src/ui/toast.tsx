import type { ReactElement } from 'react';
import { Signal, useSignal } from '../live/signal.ts';
import { Icon, IconButton } from './icon.tsx';

const SHOWN_MS = 4_000;

const current = new Signal<{ text: string; isFailure: boolean } | undefined>(undefined);

export function showDone(text: string): void {
  const toast = { text, isFailure: false };
  current.set(toast);
  setTimeout(() => current.get() === toast && current.set(undefined), SHOWN_MS);
}

/** Stays until it is dismissed. */
export function showFailure(error: Error): void {
  current.set({ text: `That failed: ${error.message}`, isFailure: true });
}

export function Toast(): ReactElement {
  const toast = useSignal(current);
  return (
    <div role="status">
      {toast && (
        <div className="toast">
          <Icon name={toast.isFailure ? 'triangle' : 'check'} />
          <span>{toast.text}</span>
          <IconButton icon="close" label="Dismiss" onClick={(): void => current.set(undefined)} />
        </div>
      )}
    </div>
  );
}
