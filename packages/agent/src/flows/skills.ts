import ipaddr from 'ipaddr.js';
import type { Skill, SkillValue } from '../collector.ts';
import { parseMeasure, type RecentTraffic } from './recent-traffic.ts';

const MAX_ANSWERS = 10;

/** The spelling that the tables use. */
function canonicalHost(host: SkillValue | undefined): string {
  const text = String(host).toLowerCase();
  return ipaddr.IPv6.isValid(text) ? ipaddr.IPv6.parse(text).toRFC5952String() : text;
}

export function flowSkills(segments: ReadonlyMap<string, RecentTraffic>): Skill[] {
  const subjects = [...segments.keys()];
  const trafficOf = (segment: SkillValue | undefined): RecentTraffic => {
    const traffic = segments.get(String(segment));
    if (traffic === undefined) throw new Error(`this agent does not watch segment ${segment}`);
    return traffic;
  };
  return [
    {
      predicate: 'top-host',
      subjects,
      given: ['segment', 'measure'],
      answers: ['mac', 'ip', 'rate', 'share'],
      lookup: async ([segment, measure]): Promise<SkillValue[][]> =>
        trafficOf(segment)
          .senders('hosts', parseMeasure(measure))
          .slice(0, MAX_ANSWERS)
          .map((host) => [host.mac, host.ip, host.perSecond, host.sharePercent]),
    },
    {
      predicate: 'top-talker',
      subjects,
      given: ['segment', 'measure'],
      answers: ['ip', 'mac', 'rate', 'share'],
      lookup: async ([segment, measure]): Promise<SkillValue[][]> =>
        trafficOf(segment)
          .senders('talkers', parseMeasure(measure))
          .slice(0, MAX_ANSWERS)
          .map((talker) => [talker.ip, talker.mac, talker.perSecond, talker.sharePercent]),
    },
    {
      predicate: 'host-service',
      subjects,
      given: ['segment', 'measure', 'host'],
      answers: ['service', 'packet-share', 'byte-share'],
      lookup: async ([segment, measure, host]): Promise<SkillValue[][]> =>
        trafficOf(segment)
          .services(canonicalHost(host), parseMeasure(measure))
          .slice(0, MAX_ANSWERS)
          .map((each) => [each.service, each.packetPercent, each.bytePercent]),
    },
  ];
}
