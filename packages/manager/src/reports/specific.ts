import { ApiError } from '../api/route-context.ts';
import type { Piece } from '../history/reader.ts';
import { requireDevice } from '../history/routes.ts';
import { DAY_MS } from '../history/settings.ts';
import type { ReportMode, ReportTarget, SpecificReport } from './api-schema.ts';
import { figure, ITEMS, type Item } from './items.ts';
import { Totals } from './measures.ts';
import { periodsOf, totalsByLabel } from './periods.ts';
import { busiestPort } from './ports.ts';
import { isoRange, type Scope } from './scope.ts';

const HOURS = Array.from({ length: 24 }, (_, hour) => `${String(hour).padStart(2, '0')}:00`);
const MAX_DAYS_BY_HOUR = 400;

export interface SpecificQuery extends ReportTarget {
  mode: ReportMode;
  item?: string;
  timeZone?: string;
}

function chooseItems(wanted: string | undefined): readonly Item[] {
  if (wanted === undefined) return ITEMS;
  const item = ITEMS.find(({ name, code }) => name === wanted || String(code ?? name) === wanted);
  if (item) return [item];
  const names = ITEMS.map(({ name }) => name).join(', ');
  throw new ApiError(400, `item: expected a code from 0 to 16, or one of ${names}`);
}

async function chooseTarget(scope: Scope, asked: ReportTarget): Promise<ReportTarget> {
  const { source, reader, range, job } = scope;
  const { device, interface: port } = asked;
  if (job) {
    const target = job.targets.find(
      (each) => each.device === device && each.interface === (port ?? each.interface),
    );
    if (!target) throw new ApiError(404, 'the job has no such target');
    return target;
  }
  requireDevice(source.catalog, device);
  if (port === undefined) {
    const query = { ...range, stepMs: (range.toMs - range.fromMs) / HOURS.length };
    return { device, interface: await busiestPort(source, reader, device, query) };
  }
  const group = await reader.group({ type: 'interface', device });
  if (group?.members.some((member) => member.interface === port))
    return { device, interface: port };
  throw new ApiError(404, `nothing is recorded of an interface ${JSON.stringify(port)} there`);
}

function isDaily({ stepMs }: Piece): boolean {
  return stepMs >= DAY_MS;
}

/** All items of one device and one of its interfaces, period by period. */
export async function specificReport(scope: Scope, query: SpecificQuery): Promise<SpecificReport> {
  const { source, range, job } = scope;
  const { mode } = query;
  const items = chooseItems(query.item);
  if (mode === 'hour' && range.toMs - range.fromMs > MAX_DAYS_BY_HOUR * DAY_MS) {
    throw new ApiError(400, `a report by hour covers at most ${MAX_DAYS_BY_HOUR} days`);
  }
  const target = await chooseTarget(scope, query);
  const site = source.catalog.devices.get(target.device)?.site ?? '';
  const siteZone = source.catalog.calendar(site).timeZone;
  const timeZone = query.timeZone ?? job?.timeZone ?? siteZone;

  let pieces = await scope.readPieces(target, { ...range, stepMs: 0 });
  const notes: string[] = [];
  if (pieces.some(isDaily) && mode === 'hour') {
    pieces = pieces.filter((piece) => !isDaily(piece));
    notes.push('The older part of the range is kept only by day, and is left out.');
  } else if (pieces.some(isDaily) && timeZone !== siteZone) {
    notes.push(`The older part is kept only by days of ${siteZone}, which are divided by time.`);
  }
  const totals = totalsByLabel(pieces, periodsOf(range, mode, timeZone));
  const rows = (mode === 'hour' ? HOURS : [...totals.keys()]).map((period) => {
    const sums = totals.get(period) ?? new Totals();
    const values = items.map(({ name, formula }) => [name, figure(formula(sums))]);
    return { period, values: Object.fromEntries(values) };
  });
  const place = { site, device: target.device, interface: target.interface ?? null };
  return { ...isoRange(range), ...place, mode, timeZone, notes, items: [...items], rows };
}
