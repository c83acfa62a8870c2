import type { Reading, Span } from './baseline.ts';
import { readGauges } from './counters.ts';
import { at, orZero, percent, rowOf, type Values } from './values.ts';

const FORWARDING = 1;

/** Per second, for a table of one row. */
function ratesOf({ columns, seconds }: Span): Values {
  const rates: Values = {};
  for (const [name, cells] of columns) {
    const rate = at(cells, 0) / seconds;
    if (Number.isFinite(rate)) rates[name] = rate;
  }
  return rates;
}

/** Parameters 7 to 12 of Ahn and Chung, over IPv4 and IPv6 together. */
function ipValues(rates: Values, latest: Record<string, Values>, ipForwarding?: number): Values {
  const { ipv6 = {}, snmp: { snmpIn = NaN, snmpOut = NaN } = {} } = latest;
  const rate = (name: string): number => (rates[name] ?? NaN) + (ipv6[name] ?? 0);
  const minor = (name: string): number => (rates[name] ?? 0) + (ipv6[name] ?? 0);
  const received = rate('ipInReceives');
  const sent = rate('ipOutRequests');
  const forwarded = rate('ipForwarded');
  const leaving = sent + orZero(forwarded);
  // RFC 4293 splits the old counter into forwarded and local packets.
  const noRoutes = rate('ipOutNoRoutes') + minor('ipInNoRoutes');
  const lostIn =
    rate('ipInHeaderErrors') +
    rate('ipInAddressErrors') +
    rate('ipInDiscards') +
    minor('ipReassemblyFails') +
    minor('ipInUnknownProtocols');
  const lostOut = rate('ipOutDiscards') + noRoutes + minor('ipFragmentFails');
  const discarded = rate('ipInDiscards') + rate('ipOutDiscards') + minor('ipRoutingDiscards');
  const routes = ipForwarding === FORWARDING;
  return {
    ipInReceivesPps: received,
    ipInDeliversPps: rate('ipInDelivers'),
    ipOutRequestsPps: sent,
    ipForwardedPps: forwarded,
    ipRoutingDiscardsPerSecond: rate('ipRoutingDiscards'),
    ipInSharePercent: percent(received, received + sent),
    forwardingPercent: routes ? percent(forwarded, received) : NaN,
    ipInLossPercent: percent(lostIn, received),
    ipOutLossPercent: percent(lostOut, leaving),
    resourceLoadPercent: percent(discarded, received + sent),
    routingFailurePercent: routes ? percent(noRoutes, leaving) : NaN,
    managementPercent: percent(snmpIn + snmpOut, received + sent),
  };
}

/** The device's own values, unknown ones included. It brings `latest` up to date. */
export function deviceValues(
  readings: Map<string, Reading>,
  latest: Record<string, Values>,
): Values {
  const gauges = (name: string): Values => {
    const reading = readings.get(name);
    return reading ? rowOf(readGauges(reading.table), 0) : {};
  };
  const values = Object.assign(gauges('host'), gauges('tcp'));
  for (const name of ['icmp', 'tcp', 'udp', 'snmp', 'ipv6']) {
    const span = readings.get(name)?.span;
    if (!span) continue;
    const rates = ratesOf(span);
    if (name === 'snmp' || name === 'ipv6') latest[name] = rates;
    if (name === 'ipv6') continue;
    for (const counter in rates) values[`${counter}Pps`] = rates[counter] as number;
  }
  const ip = readings.get('ip')?.span;
  if (!ip) return values;
  const rates = ipValues(ratesOf(ip), latest, gauges('ip').ipForwarding);
  return Object.assign(values, rates, { seconds: ip.seconds });
}
