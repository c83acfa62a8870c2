/** One comparison that was made, for the trace. */
export interface Check {
  expression: string;
  value: unknown;
  operator: string;
  threshold: unknown;
  holds: boolean;
}

/** What the names in an expression stand for. Undefined means unknown. */
export interface Scope {
  readonly limits: Readonly<Record<string, number>>;
  get(name: string): unknown;
  holds(fact: string): boolean;
  /** When set, every comparison is added to it. */
  checks?: Check[] | undefined;
  /** Told of failures other than missing data, such as comparing text with a number. */
  failed?(expression: string, reason: string): void;
}
