import type { LinkLoadsReply } from '@netverdict/manager';
import { lazy, type ReactElement, Suspense } from 'react';
import { withQuery } from '../api/client.ts';
import { useApi } from '../api/queries.ts';
import { ErrorBoundary } from '../app/error-boundary.tsx';
import { Loading } from '../ui/feedback.tsx';
import type { MapCanvasProps } from './map-canvas.tsx';

const MapCanvas = lazy(() => import('./map-canvas.tsx'));
const NO_LOADS: LinkLoadsReply['loads'] = [];

export function useLinkLoads(site: string | undefined): LinkLoadsReply['loads'] {
  return useApi<LinkLoadsReply>(withQuery('/link-loads', { site })).data?.loads ?? NO_LOADS;
}

/** Downloads the drawing code when a map is first shown. */
export function NetworkMap(props: MapCanvasProps): ReactElement {
  const placeholder = (
    <div className={props.isExcerpt ? 'map excerpt' : 'map'}>
      <Loading />
    </div>
  );
  return (
    <ErrorBoundary>
      <Suspense fallback={placeholder}>
        <MapCanvas {...props} />
      </Suspense>
    </ErrorBoundary>
  );
}
