/** What has been learned of a faulty agent. It is plain data, kept over restarts. */
export interface Habits {
  /** The most values that it returns in one reply. */
  maxValues?: number;
  /** It answers GETNEXT but not GETBULK. */
  noBulk?: boolean;
  /** It has repeated a row in a walk. */
  loops?: boolean;
}

export function describeHabits(habits: Habits): string[] {
  const quirks: string[] = [];
  if (habits.noBulk) quirks.push('does not answer GETBULK; using GETNEXT');
  if (habits.maxValues) quirks.push(`large requests fail; asking for ${habits.maxValues} values`);
  if (habits.loops) quirks.push('repeats rows in a walk; such tables are cut off');
  return quirks;
}
