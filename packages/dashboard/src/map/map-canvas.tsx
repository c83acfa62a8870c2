import { type ReactElement, useEffect, useEffectEvent, useRef, useState } from 'react';
import { theme } from '../app/theme.ts';
import { counted } from '../format/text.ts';
import { IconButton } from '../ui/icon.tsx';
import { Drawing } from './drawing.ts';
import { elementsOf, type Scene } from './elements.ts';

const UPRIGHT_BELOW_PX = 560;
const EXCERPT_MARGIN_PX = 130;
const ZOOM_STEP = 1.6;

export interface MapCanvasProps extends Scene {
  /** An excerpt cannot be moved, and leaves the wheel to the page. */
  isExcerpt?: boolean;
  selectedId?: string;
  onSelect(id: string | undefined): void;
}

export default function MapCanvas(props: MapCanvasProps): ReactElement {
  const { topology, loads, incidents, isExcerpt = false, selectedId } = props;
  const frame = useRef<HTMLDivElement>(null);
  const [drawing, setDrawing] = useState<Drawing>();
  const [depthPx, setDepthPx] = useState(0);
  const onTap = useEffectEvent(props.onSelect);

  useEffect(() => {
    const created = new Drawing(frame.current as HTMLElement, !isExcerpt, (id) => onTap(id));
    const restyle = (): void => created.restyle();
    restyle();
    const unsubscribe = theme.subscribe(restyle);
    setDrawing(created);
    return (): void => {
      unsubscribe();
      created.destroy();
    };
  }, [isExcerpt]);

  useEffect(() => {
    const isUpright = (frame.current?.clientWidth ?? 0) < UPRIGHT_BELOW_PX;
    const elements = elementsOf({ topology, loads, incidents }, isUpright);
    setDepthPx(elements.reduce((most, { position }) => Math.max(most, position?.y ?? 0), 0));
    drawing?.show(elements);
  }, [drawing, topology, loads, incidents]);

  useEffect(() => drawing?.select(selectedId), [drawing, selectedId]);

  const height = isExcerpt ? depthPx + EXCERPT_MARGIN_PX : undefined;
  const notUp = topology.nodes.filter(({ kind, state }) => kind !== 'segment' && state !== 'up');
  const label = `Map of ${counted(topology.nodes.length, 'node')}, ${notUp.length} not up`;
  return (
    <div className={isExcerpt ? 'map excerpt' : 'map'} style={{ height }}>
      <div ref={frame} className="map-canvas" role="img" aria-label={label} />
      {!isExcerpt && (
        <div className="map-buttons">
          <IconButton
            icon="plus"
            label="Zoom in"
            onClick={(): void => drawing?.zoomBy(ZOOM_STEP)}
          />
          <IconButton
            icon="minus"
            label="Zoom out"
            onClick={(): void => drawing?.zoomBy(1 / ZOOM_STEP)}
          />
          <IconButton icon="fit" label="Show all" onClick={(): void => drawing?.fit()} />
        </div>
      )}
    </div>
  );
}
