import { Signal } from '../live/signal.ts';
import { preference } from './preferences.ts';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const chosen = preference('theme', 'system');

export const theme = new Signal<'light' | 'dark'>('light');

function update(): void {
  const isDark = chosen.get() === 'system' ? systemIsDark.matches : chosen.get() === 'dark';
  document.documentElement.dataset.theme = isDark ? 'dark' : 'light';
  theme.set(isDark ? 'dark' : 'light');
}

export function applyTheme(): void {
  systemIsDark.addEventListener('change', update);
  chosen.subscribe(update);
  update();
}

/** Choosing the system's own theme follows the system again. */
export function toggleTheme(): void {
  const wantsDark = theme.get() === 'light';
  if (wantsDark === systemIsDark.matches) chosen.set('system');
  else chosen.set(wantsDark ? 'dark' : 'light');
}

/** A colour of the style sheet as `rgb(…)`, for drawing on a canvas. */
export function themeColor(name: string): string {
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.color = `var(--${name})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}
