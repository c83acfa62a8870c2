import type { ReactNode } from 'react';
import { setParams, useQueryParams } from '../app/location.ts';

/** The most that the API gives at once. */
const PAGE_SIZE = 1_000;

/** The `limit` and `offset` for a list that the API pages, from the view's URL. */
export function usePaging(): { limit: number; offset: number } {
  const offset = Math.trunc(Number(useQueryParams().offset));
  return { limit: PAGE_SIZE, offset: Math.max(0, offset || 0) };
}

export function Pager({ total }: { total: number }): ReactNode {
  const { limit, offset } = usePaging();
  if (offset === 0 && total <= limit) return null;
  const previous = (): void => setParams({ offset: Math.max(0, offset - limit) });
  const next = (): void => setParams({ offset: offset + limit });
  return (
    <div className="row">
      <button type="button" disabled={offset === 0} onClick={previous}>
        Previous
      </button>
      <button type="button" disabled={offset + limit >= total} onClick={next}>
        Next
      </button>
      <span className="muted">
        {offset + 1} to {Math.min(total, offset + limit)} of {total}
      </span>
    </div>
  );
}
