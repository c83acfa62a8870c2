import type { ReactElement } from 'react';
import { useCanWrite } from '../api/queries.ts';
import { useSignal } from '../live/signal.ts';
import { Dialog } from '../ui/dialog.tsx';
import { SECTIONS } from './sections.ts';
import { shortcutsSetting } from './shortcuts.ts';

const MOVING = {
  j: 'Next incident',
  k: 'Previous incident',
  Enter: 'Open the selected one',
  Esc: 'Back to the list',
  f: 'Filter this view',
  '/': 'Find a device or address',
  t: 'Light or dark',
  '?': 'This help',
};
const ACTING = {
  a: 'Acknowledge',
  u: 'Take that back',
  o: 'Assign an owner',
  s: 'Silence',
  c: 'Comment',
  r: 'Resolve',
  'Ctrl Enter': 'Send a form',
};
const GOING = Object.fromEntries(SECTIONS.map(({ key, title }) => [`g ${key}`, title]));

function Keys({ title, keys }: { title: string; keys: Record<string, string> }): ReactElement {
  return (
    <div>
      <h3>{title}</h3>
      <dl>
        {Object.entries(keys).map(([chord, meaning]) => (
          <div key={chord} className="spread">
            <dt>{meaning}</dt>
            <dd>
              <kbd>{chord}</kbd>
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

export function Help({ onClose }: { onClose(): void }): ReactElement {
  const canWrite = useCanWrite();
  const isOn = useSignal(shortcutsSetting) === 'on';
  return (
    <Dialog title="Keyboard shortcuts" onClose={onClose}>
      <div className="shortcuts">
        <Keys title="Move" keys={MOVING} />
        {canWrite && <Keys title="Act on an incident" keys={ACTING} />}
        <Keys title="Go to" keys={GOING} />
      </div>
      <label className="row">
        <input
          type="checkbox"
          checked={isOn}
          onChange={(): void => shortcutsSetting.set(isOn ? 'off' : 'on')}
        />
        Use shortcuts in this browser
      </label>
    </Dialog>
  );
}
