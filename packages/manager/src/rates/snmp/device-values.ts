import type { Span } from './baseline.ts';
import { known, orZero, percent, type Values } from './values.ts';

const FORWARDING = 1;

/** Per second, for a table of one row. */
export function ratesOf({ columns, seconds }: Span): Values {
  const rates = [...columns].map(([name, cells]) => [name, (cells[0] as number) / seconds]);
  return known(Object.fromEntries(rates));
}

/**
 * Protocol rates, and parameters 7 to 12 of Ahn and Chung. `rates` are those of table `device`;
 * IPv6 is added to its IP counters.
 */
export function protocolValues(rates: Values, ipv6: Values, ipForwarding: number): Values {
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
    managementPercent: percent(rate('snmpIn') + rate('snmpOut'), received + sent),
    icmpInPps: rate('icmpIn'),
    icmpOutPps: rate('icmpOut'),
    tcpInPps: rate('tcpIn'),
    tcpOutPps: rate('tcpOut'),
    tcpRetransmittedPps: rate('tcpRetransmitted'),
    udpInPps: rate('udpIn'),
    udpOutPps: rate('udpOut'),
    udpNoPortPps: rate('udpNoPort'),
    udpInErrorsPps: rate('udpInErrors'),
    snmpInPps: rate('snmpIn'),
    snmpOutPps: rate('snmpOut'),
    snmpBadCommunityPps: rate('snmpBadCommunity'),
  };
}
