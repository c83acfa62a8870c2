import { select } from 'd3-selection';
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity, zoomTransform } from 'd3-zoom';
import { type RefObject, useLayoutEffect, useState } from 'react';
import type { Box, Point, Size } from './geometry.ts';
import type { View } from './labels.ts';

const PADDING_PX = 14;
const MIN_ZOOM = 0.005;
const MAX_ZOOM = 3;
const MAX_FITTED_ZOOM = 1.25;

type Frame = RefObject<SVGSVGElement | null>;

export interface Camera {
  view: View;
  fit(): void;
  zoomBy(factor: number): void;
  /** Shows a point close up. */
  goTo(point: Point): void;
}

/** Zero until the frame has been laid out. */
export function useSize(frame: Frame): Size {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = frame.current as SVGSVGElement;
    const measure = (): void =>
      setSize({ width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return (): void => observer.disconnect();
  }, [frame]);
  return size;
}

function centredOn({ x, y }: Point, k: number, { width, height }: Size): ZoomTransform {
  return zoomIdentity.translate(width / 2 - k * x, height / 2 - k * y).scale(k);
}

function fitted({ x, y, width, height }: Box, size: Size): ZoomTransform {
  const across = (size.width - 2 * PADDING_PX) / width;
  const down = (size.height - 2 * PADDING_PX) / height;
  const k = Math.max(MIN_ZOOM, Math.min(across, down, MAX_FITTED_ZOOM));
  return centredOn({ x: x + width / 2, y: y + height / 2 }, k, size);
}

/** Keeps `bounds` fitted to the frame until the user drags, pinches or turns the wheel. */
export function useCamera(frame: Frame, size: Size, bounds: Box, isMovable: boolean): Camera {
  const [moved, setMoved] = useState<{ to: ZoomTransform; isByGesture?: boolean }>();
  const [gestures] = useState(() =>
    zoom<SVGSVGElement, unknown>()
      .scaleExtent([MIN_ZOOM, MAX_ZOOM])
      .clickDistance(4)
      .on('zoom', ({ sourceEvent, transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        if (sourceEvent) setMoved({ to: transform, isByGesture: true });
      }),
  );
  const { k, x, y } = moved?.to ?? fitted(bounds, size);

  useLayoutEffect(() => {
    if (!isMovable) return;
    const target = select(frame.current as SVGSVGElement).call(gestures);
    return (): void => void target.on('.zoom', null);
  }, [frame, gestures, isMovable]);

  // A gesture must start from what is shown, however that came about.
  useLayoutEffect(() => {
    const element = frame.current as SVGSVGElement;
    const known = zoomTransform(element);
    if (isMovable && !moved?.isByGesture && (known.k !== k || known.x !== x || known.y !== y)) {
      gestures.transform(select(element), zoomIdentity.translate(x, y).scale(k));
    }
  });

  function zoomBy(factor: number): void {
    const middle = { x: (size.width / 2 - x) / k, y: (size.height / 2 - y) / k };
    const level = Math.max(MIN_ZOOM, Math.min(MAX_ZOOM, k * factor));
    setMoved({ to: centredOn(middle, level, size) });
  }

  return {
    view: { k, x, y, ...size },
    fit: (): void => setMoved(undefined),
    zoomBy,
    goTo: (point): void => setMoved({ to: centredOn(point, 1, size) }),
  };
}
