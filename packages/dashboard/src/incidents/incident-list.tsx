import type { IncidentBrief } from '@netverdict/manager';
import { useWindowVirtualizer } from '@tanstack/react-virtual';
import { type ReactElement, useCallback, useLayoutEffect, useRef, useState } from 'react';
import { incidentHref, navigate } from '../app/location.ts';
import { useShortcuts } from '../app/shortcuts.ts';
import { useIncidentActions } from './actions.tsx';
import { IncidentRow } from './incident-row.tsx';

const ROW_HEIGHT_PX = 76;
const SCROLL_PADDING_PX = 120;

/** Draws only the rows in sight. The selection follows its incident when the order changes. */
export function IncidentList({ incidents }: { incidents: IncidentBrief[] }): ReactElement {
  const listRef = useRef<HTMLUListElement>(null);
  const [topPx, setTopPx] = useState(0);
  const [selectedId, setSelectedId] = useState<string>();
  const selectedIndex = incidents.findIndex(({ id }) => id === selectedId);
  const selected = incidents[selectedIndex];
  const { dialog } = useIncidentActions(selected);

  useLayoutEffect(() => setTopPx(listRef.current?.offsetTop ?? 0));
  const rows = useWindowVirtualizer({
    count: incidents.length,
    estimateSize: () => ROW_HEIGHT_PX,
    getItemKey: useCallback((index: number) => incidents[index]?.id ?? index, [incidents]),
    overscan: 8,
    scrollMargin: topPx,
    scrollPaddingStart: SCROLL_PADDING_PX,
    scrollPaddingEnd: SCROLL_PADDING_PX,
    useFlushSync: false,
  });

  function move(step: number): void {
    const index = Math.max(0, Math.min(incidents.length - 1, selectedIndex + step));
    setSelectedId(incidents[index]?.id);
    rows.scrollToIndex(index);
    // Otherwise Enter would go to whatever was clicked last.
    listRef.current?.focus({ preventScroll: true });
  }
  useShortcuts({
    j: () => move(1),
    k: () => move(-1),
    Enter: selected && ((): void => navigate(incidentHref(selected.id))),
  });

  return (
    <>
      <ul
        ref={listRef}
        className="incident-list virtual"
        aria-label="Incidents"
        tabIndex={-1}
        hidden={incidents.length === 0}
        style={{ height: rows.getTotalSize() }}
      >
        {rows.getVirtualItems().map(({ key, index, start }) => {
          const incident = incidents[index] as IncidentBrief;
          return (
            <li
              key={key}
              ref={rows.measureElement}
              data-index={index}
              aria-posinset={index + 1}
              aria-setsize={incidents.length}
              style={{ top: start - topPx }}
              onFocus={(): void => setSelectedId(incident.id)}
            >
              <IncidentRow
                incident={incident}
                isLead={index === 0 && incident.state === 'open'}
                isSelected={index === selectedIndex}
              />
            </li>
          );
        })}
      </ul>
      <p className="unseen" aria-live="polite">
        {selected && `Selected: ${selected.summary}`}
      </p>
      {dialog}
    </>
  );
}
