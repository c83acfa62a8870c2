import { memo, type ReactElement } from 'react';
import { groupBy } from './group-by.ts';
import { type Label, LINE_PX } from './labels.ts';
import type { LinkMark, NodeMark, Picture } from './picture.ts';

const BUSY_PERCENT = 70;
const HALO_RADIUS = 21;

/** Each is drawn around the origin. */
const OUTLINES = {
  up: 'M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0',
  down: 'M-5.4-13H5.4L13-5.4V5.4L5.4 13H-5.4L-13 5.4V-5.4Z',
  unreachable: 'M0-9L9 7H-9Z',
  unknown: 'M0-9L9 0L0 9L-9 0Z',
  agent: 'M-8-8H8V8H-8Z',
  segment: 'M-13-3.5H13V3.5H-13Z',
};

interface ShapesProps {
  picture: Picture;
  /** What must stay visible from afar is this many times its size. */
  growth: number;
}

function shapeOf({ kind, state }: NodeMark): keyof typeof OUTLINES {
  if (kind === 'segment') return kind;
  return kind === 'agent' && state === 'up' ? kind : state;
}

function lookOf({ state, loadPercent }: LinkMark): string {
  return loadPercent >= BUSY_PERCENT ? 'busy' : state;
}

/** Links that look alike are one path, which keeps a large map light. */
function Links({ picture: { links }, growth }: ShapesProps): ReactElement[] {
  const widthOf = ({ state, loadPercent }: LinkMark): number =>
    state === 'down' ? 3 : 1 + Math.round(loadPercent / 10) / 2 / Math.sqrt(growth);
  const alike = groupBy(links, (link) => `${lookOf(link)} ${widthOf(link)}`);
  return [...alike].map(([key, same]) => (
    <path
      key={key}
      className="map-link"
      data-look={lookOf(same[0] as LinkMark)}
      strokeWidth={widthOf(same[0] as LinkMark)}
      d={same.map(({ path }) => path).join('')}
    />
  ));
}

function Nodes({ picture: { nodes }, growth }: ShapesProps): ReactElement[] {
  return nodes.toReversed().map((node) => {
    const shape = shapeOf(node);
    // The unreachable come in crowds, and would cover each other.
    const scale = shape === 'down' ? growth : Math.min(growth, shape === 'up' ? 1.5 : 2.5);
    const transform = `translate(${node.x} ${node.y}) scale(${scale})`;
    return <path key={node.id} data-shape={shape} transform={transform} d={OUTLINES[shape]} />;
  });
}

function Halos({ picture: { nodes }, growth }: ShapesProps): ReactElement[] {
  return nodes
    .filter(({ halo }) => halo)
    .map(({ id, x, y, halo, isLandmark }) => (
      <circle key={id} data-tone={halo} cx={x} cy={y} r={HALO_RADIUS * (isLandmark ? growth : 1)} />
    ));
}

/** All of the map but its text. Moving the map does not draw it again. */
export const Shapes = memo(function Shapes(props: ShapesProps): ReactElement {
  const { sites, hops } = props.picture;
  return (
    <>
      <marker
        id="map-arrow"
        viewBox="0 0 4 4"
        refX="3"
        refY="2"
        markerWidth="4"
        markerHeight="4"
        orient="auto"
      >
        <path d="M0 0L4 2L0 4Z" />
      </marker>
      {sites.map(({ name, ...box }) => (
        <rect key={name} className="map-site" rx="16" {...box} />
      ))}
      <Links {...props} />
      {hops.map(({ path, onBestPath }) => (
        <path
          key={path}
          className="map-hop"
          strokeWidth={onBestPath ? 3.5 : 1.5}
          markerEnd="url(#map-arrow)"
          d={path}
        />
      ))}
      <g className="map-halos">
        <Halos {...props} />
      </g>
      <Nodes {...props} />
    </>
  );
});

export function Labels({ labels }: { labels: Label[] }): ReactElement[] {
  return labels.map(({ key, kind, x, y, lines: [name, note] }) => (
    <text key={key} data-kind={kind} transform={`translate(${x} ${y + LINE_PX / 2})`}>
      {name}
      {note && (
        <tspan x="0" y={LINE_PX}>
          {note}
        </tspan>
      )}
    </text>
  ));
}
