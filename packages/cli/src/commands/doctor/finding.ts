/** `problem` keeps something that was asked for from working; `warning` does not. */
export interface Finding {
  check: string;
  state: 'ok' | 'warning' | 'problem' | 'skipped';
  detail: string;
  /** What to do about it. */
  mend?: string;
}

export function ok(check: string, detail: string): Finding {
  return { check, state: 'ok', detail };
}

export function skipped(check: string, detail: string): Finding {
  return { check, state: 'skipped', detail };
}

export function warning(check: string, detail: string, mend: string): Finding {
  return { check, state: 'warning', detail, mend };
}

export function problem(check: string, detail: string, mend: string): Finding {
  return { check, state: 'problem', detail, mend };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
