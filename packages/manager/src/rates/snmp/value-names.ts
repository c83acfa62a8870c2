const names = (text: string): readonly string[] => text.trim().split(/\s+/);

/** Every value that SNMP samples can have, by resource type, apart from the operator's own. */
export const SNMP_SAMPLE_VALUES: Readonly<Record<string, readonly string[]>> = {
  interface: names(`
    operStatus adminStatus ifType speedBps halfDuplex seconds uncertain inLimitPps outLimitPps
    inBps outBps inUtilizationPercent outUtilizationPercent utilizationPercent inOctetSharePercent
    inPps outPps inPacketSharePercent inBroadcastPps inMulticastPps outBroadcastPps outMulticastPps
    inNonUnicastPercent outNonUnicastPercent nonUnicastPercent
    inErrorsPps outErrorsPps inDiscardsPps outDiscardsPps inErrorPercent outErrorPercent
    outDiscardPercent inLossPercent outLossPercent lossPercent
    fcsErrorsPps alignmentErrorsPps tooLongPps symbolErrorsPps lateCollisionsPps collisionPercent`),
  device: names(`
    uptimeSeconds hostUptimeSeconds restarted cpuPercent cpuEstimated memoryPercent seconds
    ipInReceivesPps ipInDeliversPps ipOutRequestsPps ipForwardedPps ipRoutingDiscardsPerSecond
    ipInSharePercent forwardingPercent ipInLossPercent ipOutLossPercent resourceLoadPercent
    routingFailurePercent managementPercent icmpInPps icmpOutPps
    tcpInPps tcpOutPps tcpRetransmittedPps tcpEstablished udpInPps udpOutPps udpNoPortPps
    udpInErrorsPps snmpInPps snmpOutPps snmpBadCommunityPps`),
  storage: names('usedPercent sizeBytes freeBytes'),
  'rmon-segment': names(`
    pps bps speedBps utilizationPercent broadcastPps multicastPps collisionsPps collisionPercent
    errorsPps errorPercent damagedPercent oversizePps uncertain seconds`),
  'rmon-host': names(`
    outPps outBps outBroadcastPps outMulticastPps outErrorsPps
    broadcastPercent multicastPercent errorPercent unicastPercent seconds`),
};
