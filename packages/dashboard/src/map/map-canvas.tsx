import {
  type MouseEvent,
  type ReactElement,
  useEffect,
  useEffectEvent,
  useMemo,
  useRef,
  useState,
} from 'react';
import { counted } from '../format/text.ts';
import { IconButton } from '../ui/icon.tsx';
import { type Camera, useCamera, useSize } from './camera.ts';
import { distance } from './geometry.ts';
import { isInside, labelsOf, onScreen, type View } from './labels.ts';
import { type NodeMark, pictureOf, type Scene } from './picture.ts';
import { Labels, Shapes } from './shapes.tsx';

const UPRIGHT_BELOW_PX = 560;
const EXCERPT_MARGIN_PX = 28;
const ZOOM_STEP = 1.6;
const READABLE_ZOOM = 0.6;
/** A finger need not hit a node exactly. */
const REACH_PX = 24;
const SELECTION_RADIUS = 19;

export interface MapCanvasProps extends Scene {
  /** An excerpt cannot be moved, and leaves the wheel to the page. */
  isExcerpt?: boolean;
  selectedId?: string;
  onSelect(id: string | undefined): void;
}

/** In steps, so that zooming seldom draws the shapes again. */
function growthAt(zoom: number): number {
  return 1.5 ** Math.max(0, Math.round(Math.log(0.62 / zoom) / Math.log(1.5)));
}

function nodeAt(event: MouseEvent, nodes: NodeMark[], view: View): string | undefined {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  const pointer = { x: event.clientX - left, y: event.clientY - top };
  let nearest = { id: undefined as string | undefined, px: REACH_PX * Math.max(1, view.k) };
  for (const node of nodes) {
    const px = distance(pointer, onScreen(node, view));
    if (px < nearest.px) nearest = { id: node.id, px };
  }
  return nearest.id;
}

function Buttons({ zoomBy, fit }: Camera): ReactElement {
  return (
    <div className="map-buttons">
      <IconButton icon="plus" label="Zoom in" onClick={(): void => zoomBy(ZOOM_STEP)} />
      <IconButton icon="minus" label="Zoom out" onClick={(): void => zoomBy(1 / ZOOM_STEP)} />
      <IconButton icon="fit" label="Show all" onClick={fit} />
    </div>
  );
}

export default function MapCanvas(props: MapCanvasProps): ReactElement {
  const { topology, loads, incidents, isExcerpt = false, selectedId, onSelect } = props;
  const frame = useRef<SVGSVGElement>(null);
  const size = useSize(frame);
  const isLaidOut = size.width > 0;
  const isUpright = isLaidOut && size.width < UPRIGHT_BELOW_PX;
  const picture = useMemo(
    () => pictureOf({ topology, loads, incidents }, isUpright),
    [topology, loads, incidents, isUpright],
  );
  const camera = useCamera(frame, size, picture.bounds, !isExcerpt);
  const { view } = camera;
  const [pointedId, setPointedId] = useState<string>();
  const selected = picture.nodes.find(({ id }) => id === selectedId);

  const bringClose = useEffectEvent(() => {
    if (!selected) return;
    if (view.k < READABLE_ZOOM || !isInside(onScreen(selected, view), size)) camera.goTo(selected);
  });
  const fit = useEffectEvent(camera.fit);
  // biome-ignore lint/correctness/useExhaustiveDependencies: turning the map moves every node
  useEffect(() => fit(), [isUpright]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: as above
  useEffect(() => {
    if (isLaidOut && selectedId) bringClose();
  }, [isLaidOut, isUpright, selectedId]);

  const height = isExcerpt ? picture.bounds.height + EXCERPT_MARGIN_PX : undefined;
  const notUp = topology.nodes.filter(({ kind, state }) => kind !== 'segment' && state !== 'up');
  const growth = growthAt(view.k);
  return (
    <div className={isExcerpt ? 'map excerpt' : 'map'} style={{ height }}>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the list beside the map serves the keyboard */}
      <svg
        ref={frame}
        className="map-canvas"
        role="img"
        aria-label={`Map of ${counted(topology.nodes.length, 'node')}, ${notUp.length} not up`}
        data-pointing={pointedId !== undefined}
        onClick={(event): void => onSelect(nodeAt(event, picture.nodes, view))}
        onPointerMove={(event): void => setPointedId(nodeAt(event, picture.nodes, view))}
        onPointerLeave={(): void => setPointedId(undefined)}
      >
        {isLaidOut && (
          <g transform={`translate(${view.x} ${view.y}) scale(${view.k})`}>
            <Shapes picture={picture} growth={growth} />
            {selected && (
              <circle
                className="map-selection"
                cx={selected.x}
                cy={selected.y}
                r={SELECTION_RADIUS * growth}
              />
            )}
          </g>
        )}
        {isLaidOut && <Labels labels={labelsOf(picture, view, [pointedId, selectedId])} />}
      </svg>
      {!isExcerpt && <Buttons {...camera} />}
    </div>
  );
}
