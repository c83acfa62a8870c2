import { z } from 'zod';

const HIDDEN = '[secret]';

/** Text that stays hidden when it is logged, printed or turned into JSON. */
export class Secret {
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  reveal(): string {
    return this.#text;
  }

  toString(): string {
    return HIDDEN;
  }

  toJSON(): string {
    return HIDDEN;
  }
}

/** The configuration loader has already replaced `${VARIABLE}` and `${file:PATH}`. */
export const secretSchema: z.ZodType<Secret, string> = z
  .string()
  .min(1, 'cannot be empty')
  .transform((text) => new Secret(text));
