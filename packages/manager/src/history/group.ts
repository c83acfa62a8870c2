import type { Resource } from '../pipeline/sample.ts';
import type { Column, ColumnPart } from './frame.ts';
import { HOUR_MS } from './settings.ts';

export const GROUPS_MAP = 'history.groups';

const RAW_CHUNK_MS = HOUR_MS / 2;
const STEPS_PER_CHUNK = 24;

export type Member = Pick<Resource, 'interface' | 'name'> & { id: number };

/**
 * The resources of one type on one device or segment. They are sampled together, so one frame
 * holds them all. Ids and columns are never reused, which keeps old frames readable.
 */
export interface Group {
  /** Names its lists in Redis. */
  id: string;
  columns: Column[];
  members: Member[];
  nextMemberId: number;
}

export type GroupPlace = Omit<Resource, 'site'>;

/** Each agent has a group of its own for these, since agents deliver at their own pace. */
export function isPerAgent(type: string): boolean {
  return type === 'reachability' || type === 'segment';
}

export function ownerOf({ device, segment }: GroupPlace): string {
  return device ?? segment ?? '';
}

/** Names hold no control characters, so the key is unambiguous. */
export function groupKey(place: GroupPlace): string {
  return `${place.type}\n${ownerOf(place)}\n${isPerAgent(place.type) ? place.name : ''}`;
}

export function memberKey({ interface: port = '', name }: Omit<Member, 'id'>): string {
  return name === undefined ? port : `${port}\n${name}`;
}

export function findMember(group: Group, place: GroupPlace): Member | undefined {
  const key = memberKey(place);
  return group.members.find((member) => memberKey(member) === key);
}

export function columnIndex(columns: readonly Column[], metric: string, part: ColumnPart): number {
  return columns.findIndex((column) => column.metric === metric && column.part === part);
}

export function isValueColumn({ part }: Column): boolean {
  return part === 'mean' || part === 'level';
}

/** A tier's frames are kept in one expiring list for each chunk of time, by their end. */
export function chunkMs(stepMs: number): number {
  return stepMs === 0 ? RAW_CHUNK_MS : STEPS_PER_CHUNK * stepMs;
}

export function chunkName(groupId: string, stepMs: number, chunk: number): string {
  return `${groupId}:${stepMs / 1_000}:${chunk}`;
}
