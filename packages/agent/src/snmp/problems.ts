const NAMES_SHOWN = 3;

/** Joins what is wrong with single devices into the collector's one line of status. */
export class Problems {
  readonly #subjects = new Map<string, Set<string>>();
  readonly #show: (problem: string | undefined) => void;

  constructor(show: (problem: string | undefined) => void) {
    this.#show = show;
  }

  set(problem: string, subject: string, applies: boolean): void {
    const subjects = this.#subjects.get(problem) ?? new Set();
    if (subjects.has(subject) === applies) return;
    if (applies) subjects.add(subject);
    else subjects.delete(subject);
    if (subjects.size > 0) this.#subjects.set(problem, subjects);
    else this.#subjects.delete(problem);

    const lines = [...this.#subjects].map(([text, names]) => {
      // Every change of the line is logged, so it holds no count.
      const more = names.size > NAMES_SHOWN ? ' and others' : '';
      return `${text}: ${[...names].slice(0, NAMES_SHOWN).join(', ')}${more}`;
    });
    this.#show(lines.join('; ') || undefined);
  }
}
