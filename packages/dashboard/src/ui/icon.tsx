import type { ReactElement } from 'react';

const RING = 'M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5z';

/** Outlines on a grid of 16. Each state has a shape of its own, so that none needs its colour. */
const PATHS = {
  octagon: 'M5.4 1.75h5.2l3.65 3.65v5.2l-3.65 3.65H5.4L1.75 10.6V5.4zM6 6l4 4M10 6l-4 4',
  triangle: 'M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5v.01',
  diamond: 'M8 1.5L14.5 8L8 14.5L1.5 8zM8 5.5v3M8 10.5v.01',
  notice: `${RING}M8 5v3.5M8 11v.01`,
  question: `${RING}M6.3 6.4a1.75 1.75 0 1 1 1.7 2.3M8 11.2v.01`,
  good: `${RING}M5.3 8.2l1.9 1.9l3.5-3.9`,
  barred: `${RING}M3.7 12.3l8.6-8.6`,
  check: 'M3 8.5l3.3 3.3L13 4.5',
  bell: 'M3 11.5c1-1 1-2.5 1-5a4 4 0 0 1 8 0c0 2.5 0 4 1 5zM6.75 14h2.5',
  map: 'M6 2h4v3.5H6zM1.5 10.5h4V14h-4zM10.5 10.5h4V14h-4zM8 5.5V8M3.5 10.5V8h9v2.5',
  device: 'M2 3h12v4H2zM2 9h12v4H2zM4.5 5v.01M4.5 11v.01',
  pulse: 'M1.5 8h3l2-5l3 10l2-5h3',
  bars: 'M3 13.5v-5M8 13.5v-11M13 13.5v-8',
  sliders: 'M2 4.5h12M2 11.5h12M5.5 2.5v4M10.5 9.5v4',
  search: 'M7 2a5 5 0 1 0 0 10a5 5 0 0 0 0-10zM10.7 10.7L14 14',
  contrast: `${RING}M8 2v12M10 3v10M12 4v8`,
  close: 'M4 4l8 8M12 4l-8 8',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactElement {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick(): void;
}

export function IconButton({ icon, label, onClick }: IconButtonProps): ReactElement {
  return (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      title={label}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
