import { lazily } from './lazily.ts';

/** Stands wherever a value is missing, which is never the same as zero. */
export const UNKNOWN = '–';

const collator = lazily(() => new Intl.Collator('en', { numeric: true }));

export function compareNames(a: string, b: string): number {
  return collator().compare(a, b);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `a, b, c and 4 more` */
export function listed(names: string[], limit: number): string {
  const rest = names.length - limit;
  if (rest <= 1) return names.join(', ');
  return `${names.slice(0, limit).join(', ')} and ${rest.toLocaleString('en')} more`;
}

/** Whether every word occurs in one of the texts, in any letter case. */
export function hasWords(texts: (string | null | undefined)[], words: string): boolean {
  const haystack = texts.join('\n').toLowerCase();
  return words
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

export function distinctSorted(names: string[]): string[] {
  return [...new Set(names)].sort(compareNames);
}
