import { type ReactElement, type ReactNode, useState } from 'react';
import { compareNames, UNKNOWN } from '../format/text.ts';

const PAGE_ROWS = 100;

type Value = string | number | null | undefined;

export interface Column<Row> {
  title: string;
  /** What it is sorted by, and what it shows unless there is a `cell`. */
  value?(row: Row): Value;
  cell?(row: Row): ReactNode;
  numeric?: boolean;
}

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: Column<Row>[];
  rowKey(row: Row): string | number;
  empty?: string;
}

interface Order {
  title: string;
  sign: 1 | -1;
}

/** Unknown values come last in either direction. */
function compareValues(a: Value, b: Value, sign: number): number {
  if (a == null || b == null) return Number(a == null) - Number(b == null);
  if (typeof a === 'number' && typeof b === 'number') return sign * (a - b);
  return sign * compareNames(String(a), String(b));
}

function ariaSort(title: string, order?: Order): 'ascending' | 'descending' | undefined {
  if (order?.title !== title) return undefined;
  return order.sign > 0 ? 'ascending' : 'descending';
}

/** Sorts by a click on a heading, and shows a long list a hundred rows at a time. */
export function Table<Row>(props: TableProps<Row>): ReactElement {
  const { label, rows, columns, rowKey, empty = 'None.' } = props;
  const [order, setOrder] = useState<Order>();
  const [limit, setLimit] = useState(PAGE_ROWS);
  if (rows.length === 0) return <p className="none">{empty}</p>;

  const sortValue = columns.find(({ title }) => title === order?.title)?.value;
  const sorted =
    order && sortValue
      ? rows.toSorted((a, b) => compareValues(sortValue(a), sortValue(b), order.sign))
      : rows;

  function sortBy({ title, numeric }: Column<Row>): void {
    const isDescending = order?.title === title ? order.sign > 0 : numeric;
    setOrder({ title, sign: isDescending ? -1 : 1 });
  }

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table must scroll by keyboard
    <section className="table" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th
                key={column.title}
                data-numeric={column.numeric}
                aria-sort={ariaSort(column.title, order)}
              >
                {column.value ? (
                  <button type="button" onClick={(): void => sortBy(column)}>
                    {column.title}
                  </button>
                ) : (
                  column.title
                )}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sorted.slice(0, limit).map((row) => (
            <tr key={rowKey(row)}>
              {columns.map(({ title, numeric, cell, value }) => (
                <td key={title} data-numeric={numeric}>
                  {(cell ?? value)?.(row) ?? UNKNOWN}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > limit && (
        <button type="button" className="more" onClick={(): void => setLimit(limit * 2)}>
          Show more ({limit} of {rows.length.toLocaleString('en')})
        </button>
      )}
    </section>
  );
}
