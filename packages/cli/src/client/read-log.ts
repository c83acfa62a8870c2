import type { AlarmLogRecord } from '@netverdict/manager';
import type { ApiClient } from './api-client.ts';
import { queryOf } from './manager-options.ts';

const PAGE_SIZE = 10_000;

export interface LogPage {
  records: AlarmLogRecord[];
  total: number;
}

/** All the records that match, oldest first. */
export async function readWholeLog(
  client: ApiClient,
  filter: Record<string, string | undefined> = {},
): Promise<LogPage> {
  const records: AlarmLogRecord[] = [];
  for (;;) {
    const query = queryOf({ ...filter, after: records.at(-1)?.id ?? 0, limit: PAGE_SIZE });
    const page = await client.get<LogPage>(`/alarm-log${query}`);
    records.push(...page.records);
    if (page.records.length < PAGE_SIZE) return { records, total: records.length };
  }
}
