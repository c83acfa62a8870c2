# Broadcast storms and bridge loops.
#
# No single rate tells a storm from a large VLAN. What does: one sender making most of the
# broadcasts, a jump over the segment's own past, or a rate that no healthy segment has.

rules:
  - name: broadcast-sender
    description: One host sends broadcasts at a rate that no ordinary host does.
    on: segment
    limits: { pps: 70, sharePercent: 50, regardlessPps: 300 }
    let:
      senderPps: either(ranked(details.topHosts, 'broadcast')[0].broadcast / seconds, 0)
    when: >-
      broadcastPps >= limit.pps && senderPps >= limit.pps
      && (100 * senderPps / broadcastPps >= limit.sharePercent || senderPps >= limit.regardlessPps)
    for: 3 samples
    until: senderPps < limit.pps / 2
    remember: 6 polls
    severity: major

  - name: broadcast-surge
    description: A segment carries several times its usual broadcasts.
    on: segment
    limits: { pps: 80, factor: 4 }
    learn: { value: broadcastPps, window: 60, minimum: 10, sigmas: 6, adoptAfter: 1d }
    when: >-
      broadcastPps >= limit.pps && broadcastPps > learned.upper
      && broadcastPps >= limit.factor * learned.median
    for: 5 samples
    until: broadcastPps < max(limit.pps, limit.factor * either(learned.median, 0)) / 2
      || broadcastPps <= learned.upper
    remember: 6 polls
    severity: major

  - name: broadcast-flood
    description: A segment carries more broadcasts than any healthy one.
    on: segment
    limits: { pps: 3000 }
    profiles:
      classic: { limits: { pps: 30 }, for: 3 of 6 samples }
    when: broadcastPps >= limit.pps
    for: 3 samples
    remember: 6 polls
    severity: major

  - name: frames-circling
    description: The very same frames of several hosts keep coming round.
    on: segment
    limits: { pps: 100 }
    when: repeatedPps >= limit.pps && repeatedSources >= 2
    for: 2 of 4 samples
    remember: 6 polls
    severity: critical

  - name: port-broadcasts
    description: A port receives more broadcasts than one ordinary host sends.
    on: interface
    limits: { pps: 80 }
    when: inBroadcastPps >= limit.pps && either(ifType, 6) == 6
    for: 3 of 4 samples
    severity: major

  - name: port-flood
    description: A port or an RMON segment receives more broadcasts than any healthy VLAN carries.
    on: [interface, rmon-segment]
    limits: { pps: 3000 }
    profiles:
      classic: { limits: { pps: 30 }, for: 3 of 6 samples }
    let:
      floodPps: either(inBroadcastPps, broadcastPps)
    when: floodPps >= limit.pps && either(ifType, 6) == 6
    for: 2 of 3 samples
    gather:
      rmonSenders: { on: rmon-host, by: outBroadcastPps, samePort: true }
    severity: major

  - name: host-broadcasts
    description: An RMON probe sees one host send broadcasts at a rate that no ordinary host does.
    on: rmon-host
    limits: { pps: 80 }
    when: outBroadcastPps >= limit.pps
    for: 3 of 4 samples
    severity: major

diagnoses:
  - name: segment-storm
    description: Tells a loop from a flooding host on a captured segment, and finds the host.
    on: [frames-circling, broadcast-sender, broadcast-surge, broadcast-flood]
    per: [segment]
    limits: { hostPercent: 30, hostPps: 70, wireSpeedPps: 3000 }
    recheck: 30s
    steps:
      - let:
          circling: >-
            network.recent('frames-circling').filter(c, c.segment == segment
              && facts.exists(f, c.endedSeconds <= f.ageSeconds))
          isLoop: size(circling) > 0 || facts.exists(f, has(f.repeatedSources) && f.repeatedSources >= 2)

      - name: find the senders
        if: "!isLoop"
        ask: top-host(segment, 'broadcast')
        as: rows
      - let:
          senders: >-
            network.hosts(rows).filter(h, h.share > limit.hostPercent || h.rate >= limit.hostPps)
          gateway: senders.filter(h, h.gateway)[0]
          sender: senders.filter(h, h.suspect)[0]

      # A loop that has caught the frames of just one host looks like that host flooding, but
      # the switch then learns the host's address on a link to another switch.
      - name: check the sender's port
        if: sender.access && sender.rate >= limit.wireSpeedPps
        ask: mac-port(sender.device, sender.mac)
        as: learnedOn
        timeout: 1s
        let:
          isLoop: learnedOn.exists(p, has(p.interface) && network.port(sender.device, p.interface).trunk)

      - name: loop
        if: isLoop == true
        let:
          entries: network.facts('port-flood').filter(f, f.sampleType == 'interface')
        cite: circling + entries + network.facts('mac-moving')
        assert: captured-storm
        conclude:
          kind: bridge-loop
          severity: critical
          sameAs: "'storm on ' + segment"
          rank: 2
          summary:
            - A bridge loop floods segment ${segment}
            - with ${broadcastPps + either(multicastPps, 0)} frames/s
          advice:
            - Look for a cable or a switch that was just added, and for a switch without spanning tree.
            - "${size(entries) > 0 ? 'Shut these ports one by one until it stops: ' + listing(entries.map(f, f.device + ' ' + f.interface)) + '.' : ''}"
            - No host is at fault, since the loop multiplies ordinary frames.

      - name: find the service
        if: known(sender) || known(gateway)
        ask: host-service(segment, 'broadcast', either(sender.mac, sender.ip, gateway.mac))
        as: services

      - if: >-
          !known(sender) && known(gateway) && !holds('broadcast-surge') && !holds('broadcast-flood')
          && either(services[0].service, 'arp') in ['arp', 'dhcp']
        stop: A gateway looks up addresses for all the hosts behind it.

      - name: look behind the gateway
        if: "!known(sender) && known(gateway) && either(services[0].service, 'arp') != 'arp'"
        ask: top-talker(segment, 'broadcast')
        as: origins
        let:
          sender: network.hosts(origins).filter(h, h.share > limit.hostPercent)[0]

      - name: storm
        cite: network.facts('port-broadcasts')
        assert: captured-storm
        conclude:
          kind: broadcast-storm
          sameAs: "'storm on ' + segment"
          rank: 2
          host: sender
          device: sender.device
          interface: sender.interface
          service: services[0]
          partial: "!known(sender) || size(services) == 0"
          summary:
            - Broadcast storm on segment ${segment}
            - at ${broadcastPps} packets/s
            - from ${sender.label}
            - ${sender.place}
            - ", mostly ${services[0].service}"
          advice:
            - Stop the program that sends ${services[0].service} on ${sender.label}.
            - If that takes too long, shut or rate-limit the host's port, ${sender.place}.
            - "${known(sender) ? '' : known(gateway)
              ? 'The gateway ' + gateway.label + ' only passes this on: look for a scan of this subnet from elsewhere.'
              : 'No single sender is known: look for a loop, a scan or a server that many hosts have lost.'}"
            - Storm control on the access ports prevents a repeat.

  - name: port-storm
    description: Follows a storm that only counters show to the port where it enters.
    on: [port-flood, host-broadcasts, port-broadcasts]
    per: []
    limits: { hostPercent: 30 }
    steps:
      - let:
          ports: facts.filter(f, f.sampleType == 'interface')
          flooded: take(ranked(ports.filter(f, f.name == 'port-flood'), 'floodPps'), 200)
          # Every port sends a flood, but only the one with the culprit on it receives one host's.
          edge: network.hosts(ranked(ports, 'inBroadcastPps')).filter(h, h.access && h.suspect)
          probed: >-
            network.hosts(ranked(facts.filter(f, f.name == 'host-broadcasts'), 'outBroadcastPps')
              .map(f, {'mac': f.instance})
            + either(rmonSenders, []).filter(h, h.share > limit.hostPercent)).filter(h, h.suspect)
          sender: either(probed[0], edge[0])
          # In a tree, one sender's flood enters a switch through one link only.
          looped: >-
            flooded.filter(a, flooded.exists(b, b.device == a.device
              && network.port(a.device, a.interface).logical != network.port(b.device, b.interface).logical))

      - if: "!known(sender) && !holds('port-flood')"
        stop: Links between switches carry the broadcasts of a whole VLAN.

      # A capture tells more than counters, so a storm that one sees is left to it.
      - let:
          captured: network.facts('captured-storm')
          lately: >-
            network.recent('broadcast-sender') + network.recent('broadcast-surge')
            + network.recent('broadcast-flood') + network.recent('frames-circling')
      - if: size(captured) == 0 && size(network.segments()) > 0 && fact.ageSeconds < 6 * flowsSeconds
        wait: flowsSeconds
      - if: >-
          size(captured) == 0
          && lately.exists(f, !f.active && f.ageSeconds >= fact.ageSeconds - 6 * flowsSeconds)
        stop: The counters lag behind a storm that the capture saw end.

      - name: loop
        if: size(looped) > 0
        conclude:
          kind: bridge-loop
          severity: critical
          sameAs: "'storm on ' + either(captured[0].segment, 'ports')"
          device: looped[0].device
          interface: looped[0].interface
          summary: >-
            A bridge loop floods ${looped[0].device}: ${looped[0].floodPps} broadcasts/s enter through
            several ports
          advice: >-
            Shut these ports one by one until it stops:
            ${listing(looped.map(f, f.device + ' ' + f.interface))}. Then look for the extra cable and
            for a switch without spanning tree. No host is at fault.

      - name: storm
        let:
          entry: either(sender, network.hosts(take(flooded, 1))[0], fact)
        conclude:
          kind: broadcast-storm
          sameAs: "'storm on ' + either(captured[0].segment, 'ports')"
          host: sender
          device: either(entry.device, device)
          interface: "known(entry.device) ? entry.interface : interface"
          summary:
            - Broadcast storm
            - at ${either(entry.inBroadcastPps, floodPps, outBroadcastPps)} packets/s
            - from ${entry.label}
            - ${either(entry.place, 'seen by ' + device)}
          advice:
            - Find the program that sends them, or shut or rate-limit the port.
            - A capture on this VLAN would name the service.
            - Storm control on the access ports prevents a repeat.
