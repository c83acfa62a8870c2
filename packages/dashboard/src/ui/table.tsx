import { type ReactElement, type ReactNode, useState } from 'react';
import { useCanWrite } from '../api/queries.ts';
import { formatMetric } from '../format/numbers.ts';
import { compareNames, UNKNOWN } from '../format/text.ts';

const PAGE_ROWS = 100;

type Value = string | number | null | undefined;

export interface Column<Row> {
  title: string;
  /** The field or function that it is sorted by, and shows unless there is a `cell`. */
  value?: keyof Row | ((row: Row) => Value);
  cell?(row: Row): ReactNode;
  numeric?: boolean;
  /** It holds controls that a viewer does not get. */
  changes?: boolean;
}

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: Column<Row>[];
  empty?: string;
}

interface Order {
  title: string;
  sign: 1 | -1;
}

function valueIn<Row>(row: Row, { value }: Column<Row>): Value {
  return typeof value === 'function' ? value(row) : (row[value as keyof Row] as Value);
}

/** A column of figures, in the unit that the metric's name gives. */
export function metricColumn<Row>(
  title: string,
  metric: string,
  value: (row: Row) => number | null | undefined,
): Column<Row> {
  return { title, value, numeric: true, cell: (row): string => formatMetric(metric, value(row)) };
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
  const { label, rows, empty = 'None.' } = props;
  const canWrite = useCanWrite();
  const columns = props.columns.filter(({ changes }) => canWrite || !changes);
  const [order, setOrder] = useState<Order>();
  const [limit, setLimit] = useState(PAGE_ROWS);
  if (rows.length === 0) return <p className="none">{empty}</p>;

  const by = columns.find(({ title }) => title === order?.title);
  const sorted =
    order && by
      ? rows.toSorted((a, b) => compareValues(valueIn(a, by), valueIn(b, by), order.sign))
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
          {sorted.slice(0, limit).map((row, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: cells hold no state
            <tr key={index}>
              {columns.map((column) => (
                <td key={column.title} data-numeric={column.numeric}>
                  {column.cell ? column.cell(row) : (valueIn(row, column) ?? UNKNOWN)}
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
