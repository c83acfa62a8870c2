import type { Cause, X733Fields } from '@netverdict/proto';

type Class = [eventType: X733Fields['eventType'], probableCause: string];

/** Rules may add kinds, so kinds are classed by the words in them. The first match counts. */
const CLASSES: [words: RegExp, ...Class][] = [
  [/^node-down$|^agent-silent$/, 'communications', 'remoteNodeTransmissionError'],
  [/^(link|interface|segment)-down$/, 'communications', 'lossOfSignal'],
  [/^snmp|path|unreachable|routing/, 'communications', 'communicationsSubsystemFailure'],
  [
    /duplex|conflict|duplicate|loop|mismatch|config/,
    'processingError',
    'configurationOrCustomizationError',
  ],
  [/errors|collision|packet-loss/, 'communications', 'degradedSignal'],
  [/congestion|storm|discard|overload/, 'qualityOfService', 'congestion'],
  [/delay|latency|jitter/, 'qualityOfService', 'responseTimeExcessive'],
  [/disk|storage|capacity/, 'processingError', 'storageCapacityProblem'],
  [/cpu/, 'processingError', 'cpuCyclesLimitExceeded'],
  [/memory/, 'processingError', 'outOfMemory'],
  [/power/, 'equipment', 'powerProblem'],
  [/restart|reboot|\bfan\b/, 'equipment', 'equipmentMalfunction'],
  [/temperature/, 'environmental', 'temperatureUnacceptable'],
];
const OTHER: Class = ['qualityOfService', 'thresholdCrossed'];

/** Names the place of a cause. A slash or a backslash within a name is escaped. */
function managedObjectOf(site: string, cause: Cause): string {
  const { agent, segment, device } = cause;
  return Object.entries({ site, agent, segment, device, interface: cause.interface })
    .flatMap(([field, name]) => (name ? [`${field}=${name.replace(/[\\/]/g, '\\$&')}`] : []))
    .join('/');
}

export function x733Of(site: string, cause: Cause, trend: X733Fields['trend']): X733Fields {
  const match = CLASSES.find(([words]) => words.test(cause.kind));
  const [eventType, probableCause] = match ? [match[1], match[2]] : OTHER;
  const managedObject = managedObjectOf(site, cause);
  return { eventType, probableCause, specificProblem: cause.kind, managedObject, trend };
}
