import type { IconName } from '../ui/icon.tsx';

interface SectionLink {
  title: string;
  path: string;
  icon: IconName;
  /** Pressed after `g`, it goes there. */
  key: string;
}

export const SECTIONS: SectionLink[] = [
  { title: 'Incidents', path: '/incidents', icon: 'bell', key: 'i' },
  { title: 'Map', path: '/map', icon: 'map', key: 'm' },
  { title: 'Devices', path: '/devices', icon: 'device', key: 'd' },
  { title: 'Segments', path: '/segments', icon: 'pulse', key: 'e' },
  { title: 'Reports', path: '/reports', icon: 'bars', key: 'r' },
  { title: 'System', path: '/system', icon: 'sliders', key: 's' },
];
