import type { NetworkView, PortRef } from '../../topology/network-view.ts';
import { type Alarm, isOutage } from '../alarm.ts';
import type { Fault } from '../lifecycle/fault.ts';

// One fault explains another when it offers a tag that the other seeks.

const UNREACHABLE = 'unreachable ';
const SYMPTOM = 'symptom ';

/** Correlation has weighed these against each other already. */
function isAboutReachability({ cause }: Alarm): boolean {
  return isOutage(cause) || cause.kind === 'agent-silent' || cause.kind === 'path-fault';
}

function portTag(relation: 'dead' | 'troubled', port: PortRef): string {
  return `${relation}-port ${JSON.stringify([port.device, port.interface])}`;
}

function segmentTag({ site, cause }: Alarm): string {
  return `segment ${JSON.stringify([site, cause.segment])}`;
}

function endsOf({ cause }: Alarm): PortRef[] {
  const near = cause.device === undefined ? [] : [{ ...cause, device: cause.device }];
  return cause.peer ? [...near, cause.peer] : near;
}

export function offeredTags(alarm: Alarm): string[] {
  if (alarm.supporting) return [];
  const { cause } = alarm;
  const affectedTag = isOutage(cause) ? UNREACHABLE : 'affected ';
  const tags = alarm.affected.map((device) => affectedTag + device);
  for (const key of alarm.explains ?? []) tags.push(SYMPTOM + key);
  if (cause.kind === 'node-down') tags.push(UNREACHABLE + cause.device);
  if (cause.segment !== undefined) tags.push(segmentTag(alarm), `segment-in ${alarm.site}`);
  for (const end of endsOf(alarm)) {
    tags.push(`troubled ${end.device}`);
    if (end.interface === undefined) continue;
    tags.push(portTag(cause.kind === 'link-down' ? 'dead' : 'troubled', end));
  }
  return tags;
}

export function soughtTags({ named, defects }: Fault, network: NetworkView): string[] {
  // A port with several defects is not explained by a rule that names just one of them.
  const tags = defects.length > 1 ? [] : [SYMPTOM + named.key];
  if (named.explains || isAboutReachability(named)) return tags;

  const { device, interface: port, segment } = named.cause;
  const ends = endsOf(named);
  if (device !== undefined && port !== undefined) {
    const links = network.neighbors(device).filter((link) => link.interface === port);
    // Behind a shared port, the loss of one neighbour explains nothing.
    if (links.length === 1) ends.push(...links.map(({ peer }) => peer));
  }
  if (named.supporting) return [...tags, ...surroundingTags(named, ends)];
  // A storm is no symptom of the port or the device that it comes from.
  if (segment !== undefined) return tags;
  return [...tags, ...ends.flatMap(outageTags)];
}

function outageTags(end: PortRef): string[] {
  const device = UNREACHABLE + end.device;
  return end.interface === undefined ? [device] : [device, portTag('dead', end)];
}

/** An anomaly is evidence for nearly any trouble around it. */
function surroundingTags(alarm: Alarm, ends: PortRef[]): string[] {
  const places: PortRef[] = [...ends, ...alarm.affected.map((device) => ({ device }))];
  const tags = places.flatMap((place) => [
    ...outageTags(place),
    `affected ${place.device}`,
    place.interface === undefined ? `troubled ${place.device}` : portTag('troubled', place),
  ]);
  if (alarm.cause.segment !== undefined) tags.push(segmentTag(alarm));
  else if (places.length > 0) tags.push(`segment-in ${alarm.site}`);
  return tags;
}

export function unreachableTag(device: string): string {
  return UNREACHABLE + device;
}
