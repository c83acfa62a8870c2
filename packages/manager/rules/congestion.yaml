# Why a link has become slow, and who makes it so.
#
# The steps marked S1 to S13 are the states of Joe, Ahn and Chung's delay diagnosis. On a shared
# medium the sign of trouble is collisions. A switched link never collides, so there it is
# discards, or pings across the link that are late or lost. Load alone is no fault.

rules:
  - name: shared-delay
    description: A shared medium both collides and is busy.
    on: [interface, rmon-segment]
    limits: { collisionPercent: 5, utilizationPercent: 70, packets: 100 }
    let:
      packets: either(pps, inPps + outPps) * seconds
    when: >-
      collisionPercent >= limit.collisionPercent && utilizationPercent >= limit.utilizationPercent
      && packets >= limit.packets
    for: 2 samples
    gather: &senders
      rmonByBytes: { on: rmon-host, by: outBps, samePort: true }
      rmonByPackets: { on: rmon-host, by: outPps, samePort: true }
      portsByBytes: { on: interface, by: inBps }
      portsByPackets: { on: interface, by: inPps }
    severity: major

  - name: collisions
    description: A shared medium keeps colliding, busy or not.
    on: [interface, rmon-segment]
    limits: { percent: 5, packets: 100 }
    let:
      packets: either(pps, inPps + outPps) * seconds
    when: collisionPercent >= limit.percent && packets >= limit.packets
    for: 3 of 6 samples
    gather: *senders
    severity: minor

  - name: link-busy
    description: A link is loaded to where queues begin to build.
    on: interface
    limits: { percent: 70 }
    when: utilizationPercent >= limit.percent && either(ifType, 6) != 24
    for: 2 of 4 samples
    gather: *senders
    severity: major

  - name: link-discards
    description: A port drops packets that it should send.
    on: interface
    limits: { percent: 1, packets: 100 }
    when: outDiscardPercent >= limit.percent && outPps * seconds >= limit.packets
    for: 2 of 4 samples

  - name: link-loaded
    description: A link has been short of capacity for most of an hour.
    on: interface
    limits: { percent: 80, sharedPercent: 30, serialPercent: 60 }
    profiles:
      classic: { limits: { percent: 30 } }
    let:
      ceiling: >-
        either(ifType, 6) in [22, 23, 28, 32] ? limit.serialPercent
        : either(halfDuplex, 0) == 1 ? limit.sharedPercent : limit.percent
    # A load far over the line rate only shows that the port's speed is wrong.
    when: >-
      utilizationPercent > ceiling && utilizationPercent <= 110
      && either(ifType, 6) != 24
    for: 50m of 1h
    clearFor: 15m

  - name: link-lossy
    description: A port has dropped or failed to send packets for a quarter of an hour.
    on: interface
    limits: { percent: 1, packets: 100 }
    when: outLossPercent >= limit.percent && outPps * seconds >= limit.packets
    for: 12m of 15m

  - name: packet-surge
    description: A port that is polled economically passes the packet rate that it was allowed.
    on: interface
    when: inPps > inLimitPps || outPps > outLimitPps
    for: 1 sample
    conclude:
      kind: packet-surge
      summary: ${device} ${interface} carries ${max(inPps, outPps)} packets/s, which is over its limit
      advice: Look for a scan, a flood or a new heavy user behind this port.

  - name: load-surge
    description: A segment carries clearly more than it usually does.
    on: segment
    limits: { bps: 300000, factor: 1.5 }
    learn: { value: bps, minimum: 5, adoptAfter: 6h }
    let:
      extraBps: bps - learned.median
    when: bps >= limit.bps && bps >= limit.factor * learned.median
    for: 3 of 4 samples
    severity: major

  - name: ping-silent
    description: A device does not answer at all, which is no sign of congestion.
    on: reachability
    when: reachable == 0
    for: 3 samples
    clearFor: 1 sample

  - name: ping-loss
    description: A device that answers loses some pings.
    on: reachability
    when: reachable == 0 && !holds('ping-silent')
    for: 3 of 20 samples
    clearFor: 10 samples

  - name: ping-lossy
    description: A device has been losing pings for a quarter of an hour.
    on: reachability
    limits: { percent: 5 }
    when: lossPercent >= limit.percent
    for: 15m
    until: lossPercent < limit.percent / 2
    clearFor: 5m

  - name: ping-delay
    description: A device answers much later than it usually does.
    on: reachability
    limits: { factor: 3, extraMs: 5 }
    learn: { value: rttMs, minimum: 5, every: 5m, adoptAfter: 6h }
    when: >-
      rttMs >= limit.extraMs && rttMs >= limit.factor * learned.median
      && rttMs >= learned.median + limit.extraMs
    for: 4 of 5 samples

diagnoses:
  - name: congestion
    description: Decides whether a busy link is congested, and finds the host and the service.
    on: [shared-delay, collisions, link-busy, link-loaded, link-lossy, link-discards]
    per: [device, interface]
    limits:
      hostPercent: 20
      collidingHostPercent: 30
      broadcastPercent: 20
      multicastPercent: 20
      unicastPercent: 50
      errorPercent: 2
      fullPercent: 90
      queueMs: 30
    recheck: 1m
    steps:
      - let:
          port: network.port(device, interface)
          shared: holds('shared-delay') || holds('collisions')
          # Below full load, short queues come and go on any healthy link.
          queued: >-
            network.facts('ping-delay').filter(f, f.rttMs >= f.learned.median + limit.queueMs
              || either(utilizationPercent, 0) >= limit.fullPercent)
          slowed: >-
            holds('link-busy')
            ? (queued + network.facts('ping-loss'))
              .filter(f, network.across(device, interface, f.device))
            : []
          congested: shared || (holds('link-busy') && (holds('link-discards') || size(slowed) > 0))
          storms: network.recent('frames-circling') + network.recent('port-flood')
          flooded: >-
            2 * (either(inBroadcastPps, 0) + either(outBroadcastPps, 0)) > inPps + outPps

      - if: size(storms) > 0 && (flooded || storms.exists(f, f.name == 'frames-circling'))
        stop: A storm fills the link, and is reported as such.
      - if: shared && network.facts('late-collisions').exists(f, f.device == device && f.interface == interface)
        stop: These collisions come from a duplex mismatch.

      - if: "!congested && holds('link-lossy')"
        conclude:
          kind: packet-loss
          severity: warning
          summary: ${device} ${interface} loses ${outLossPercent}% of the packets that it should send
          advice: >-
            The average load is not the cause. Look for bursts from a faster link, a small output
            queue or a policer.
      - if: "!congested && holds('link-loaded')"
        conclude:
          kind: high-utilization
          severity: warning
          sameAs: port.link
          peer: port.peer
          summary: ${device} ${interface} has been ${utilizationPercent}% busy for most of an hour
          advice: Nothing suffers yet. If this lasts, move traffic off the link or add capacity.
      - if: "!congested"
        stop: Nothing suffers from the load.

      - name: signs of trouble # S1
        cite: slowed
        note:
          - "The link is ${shared ? 'a shared medium' : 'switched'}."
          - "${shared ? 'Collisions are at ' + text(collisionPercent) + '%.' : ''}"
          - "${holds('link-discards') ? 'The port discards ' + text(outDiscardPercent) + '% of its output.' : ''}"
          - "${size(slowed) > 0 ? 'Pings are late or lost to ' + listing(distinct(slowed.map(f, f.device))) + '.' : ''}"
      - name: load # S2
        if: holds('shared-delay') || holds('link-busy')
        note: The link is ${utilizationPercent}% busy.

      # Host data comes from RMON, else from a capture or flow export, else from the switch's ports.
      - name: find the senders # S3
        let:
          linkBps: either(bps, max(inBps, outBps), 0)
          outbound: either(outBps >= inBps, false)
          hasRmon: size(either(rmonByBytes, [])) > 0
          segments: "hasRmon ? [] : network.segments()"
      - ask: top-talker(segments, 'bytes')
        as: talkers
      - let:
          # A host that sends a small part of the link's load, or far more than it, is not its cause.
          sizable: ranked(talkers, 'rate').filter(h, 800 * h.rate >= limit.hostPercent * linkBps)
          fitting: sizable.filter(h, 8 * h.rate <= 1.5 * linkBps)
          captured: "size(fitting) > 0 ? fitting : sizable"
          source: "hasRmon ? 'RMON' : size(captured) > 0 ? 'flows' : 'port counters'"
          feeding: >-
            either(portsByBytes, []).filter(p, 100 * p.rate >= limit.hostPercent * linkBps
              && (p.interface != interface) == (outbound || shared))
      - if: source == 'flows'
        ask: top-talker(captured[0].subject, 'packets')
        as: packetTalkers
      - name: senders by packets # S4
        let:
          byPackets: >-
            network.hosts(hasRmon ? rmonByPackets : source == 'flows' ? packetTalkers
              : either(portsByPackets, []).filter(p, feeding.exists(f, f.interface == p.interface)))
        note: "Top senders by packets (${source}): ${size(byPackets) == 0 ? 'no data' : listing(take(byPackets, 3).map(h, h.label + ' ' + text(h.share) + '%'))}."
      - name: senders by bytes # S5
        let:
          byBytes: "network.hosts(hasRmon ? rmonByBytes : source == 'flows' ? captured : feeding)"
        note: "Top senders by bytes (${source}): ${size(byBytes) == 0 ? 'no data' : listing(take(byBytes, 3).map(h, h.label + ' ' + text(h.share) + '%'))}."

      - let:
          onlyColliding: shared && !holds('shared-delay')
          leastShare: "onlyColliding ? limit.collidingHostPercent : hasRmon ? limit.hostPercent : 0"
          byLoad: "onlyColliding ? byPackets : byBytes"
          # A router's own address can send too much as well, but its MAC address proves nothing.
          culprit: byLoad.filter(h, (h.suspect || source == 'flows') && h.share > leastShare)[0]
          rival: byPackets.filter(h, h.suspect && h.share > limit.hostPercent)[0]
          agreed: "!known(rival) || rival.label == culprit.label"
      - name: top sender # S6
        if: known(culprit)
        note: >-
          ${agreed ? culprit.label + ' sends the most.' : culprit.label + ' leads in bytes but ' + rival.label
          + ' in packets, so confidence is low.'}

      - name: routed traffic
        if: "!known(culprit) && byLoad[0].gateway"
        ask: top-talker(network.segments(), 'bytes')
        as: origins
        note:
          - The gateway ${byLoad[0].label} leads, with traffic that it only routes.
          - "${size(origins) > 0 ? 'It comes from ' + listing(take(ranked(origins, 'rate'), 3).map(h, h.ip)) + '.' : ''}"

      - if: known(culprit.mac) && source == 'flows'
        ask: top-host(culprit.subject, 'broadcast')
        as: broadcasters
      - if: known(culprit.mac) && source == 'flows'
        ask: top-host(culprit.subject, 'multicast')
        as: multicasters
      - name: its traffic # S7
        if: known(culprit)
        let:
          mac: either(culprit.mac, '')
          # Bad frames never reach a capture: they are counted on the host's own port.
          damaged: >-
            network.facts('receive-errors').filter(f, has(f.interface)
              && f.device == either(culprit.device, '') && f.interface == either(culprit.interface, ''))
          errorsPps: either(culprit.outErrorsPps, culprit.inErrorsPps, damaged[0].badPps, 0)
          goodPps: either(culprit.inPps, byPackets.filter(h, h.label == culprit.label)[0].rate)
          sentPps: "hasRmon ? culprit.outPps : goodPps + errorsPps"
          sentBroadcastPps: >-
            source == 'port counters' ? either(culprit.inBroadcastPps, 0) : either(culprit.outBroadcastPps,
              broadcasters.filter(h, has(h.mac) && h.mac == mac)[0].rate, 0)
          sentMulticastPps: >-
            source == 'port counters' ? either(culprit.inMulticastPps, 0) : either(culprit.outMulticastPps,
              multicasters.filter(h, has(h.mac) && h.mac == mac)[0].rate, 0)
          errorShare: "100 * (source == 'port counters' ? either(culprit.inErrorsPps, 0) : errorsPps) / sentPps"
          broadcastShare: 100 * sentBroadcastPps / sentPps
          multicastShare: 100 * sentMulticastPps / sentPps
          unicastShare: max(0, 100 - broadcastShare - multicastShare - errorShare)
        note: >-
          Its packets are ${broadcastShare}% broadcast, ${multicastShare}% multicast,
          ${unicastShare}% good unicast and ${errorShare}% errored.
      - name: many broadcasts # S8
        if: broadcastShare > limit.broadcastPercent
        let: { measure: "'broadcast'" }
      - name: many multicasts # S9
        if: multicastShare > limit.multicastPercent
        let: { measure: "either(measure, 'multicast')" }
      - name: much unicast # S10
        if: unicastShare > limit.unicastPercent
        let: { measure: "either(measure, 'bytes')" }
      - name: many errors # S11
        if: errorShare > limit.errorPercent
        let: { physical: "true" }

      - let:
          # Where to act: at the culprit's own port if that is known, else at the congested one.
          at: "either(culprit.access, false) ? culprit : port"
          where: device + ' ' + interface
      - name: damaged frames # S13
        if: physical
        conclude:
          kind: physical-errors
          sameAs: "shared ? port.link : network.port(at.device, at.interface).link"
          rank: 1
          host: culprit
          device: at.device
          interface: at.interface
          alternative: { kind: congestion, host: culprit, if: known(measure) }
          summary:
            - ${where} is slowed by damaged frames from ${culprit.label}
            - ${culprit.place}
            - ": ${errorShare}% of its packets"
          advice: Replace this host's cable, then its network card.

      - name: find the service # S12
        if: known(culprit)
        ask: >-
          host-service(either(culprit.subject, network.segments()), either(measure, 'bytes'),
            source == 'flows' ? either(culprit.ip, culprit.mac) : either(culprit.mac, culprit.ip))
        as: services
      - conclude:
          kind: congestion
          # One sender can fill several links in a row, and both ends of a link see its load.
          sameAs: "shared ? port.link : either('load from ' + culprit.ip, 'load from ' + culprit.mac, port.link)"
          rank: "(known(services[0]) ? 4 : 0) + (holds('link-discards') ? 2 : 0) + (outbound ? 1 : 0)"
          host: culprit
          device: at.device
          interface: at.interface
          segment: culprit.subject
          service: services[0]
          alternative: { kind: congestion, host: rival, if: "!agreed" }
          affected: slowed.map(f, f.device)
          partial: size(network.segments()) > 0 && size(services) == 0
          summary:
            - "${where} ${onlyColliding ? 'keeps colliding' : 'is congested'}"
            - at ${utilizationPercent}% load
            - ": the cause is ${culprit.label}"
            - ${culprit.place}
            - ", mostly ${services[0].service}"
            - "${!known(culprit) && byLoad[0].gateway ? 'with traffic routed by ' + byLoad[0].label : ''}"
          advice:
            - Check why ${culprit.label} sends so much
            - ${services[0].service}
            - "${known(culprit) ? ', then stop it, move it to a quiet hour or rate-limit it.'
              : 'No single host is known to cause this: add capacity or give important traffic priority.'}"
            - "${shared ? 'A full-duplex switch port would end the collisions.' : ''}"

  # Counters take minutes to show a busy link, and never do if it is shaped below its port's speed.
  - name: slow-path
    description: Finds the host whose traffic began just as all that lies behind one link slowed.
    on: load-surge
    per: [segment]
    limits: { devices: 2, extraMs: 15, withinSeconds: 30, explainedPercent: 60 }
    recheck: 1m
    steps:
      - let:
          late: >-
            network.facts('ping-delay').filter(f, f.rttMs >= f.learned.median + limit.extraMs
              && f.ageSeconds <= fact.ageSeconds + 3 * flowsSeconds
              && f.ageSeconds >= fact.ageSeconds - limit.withinSeconds)
          slowed: distinct(late.map(f, f.device))
          entries: >-
            network.entries(slowed).filter(p,
              size(slowed.filter(d, network.across(p.device, p.interface, d))) >= limit.devices)
          storms: network.recent('captured-storm') + network.recent('frames-circling')
      - if: size(entries) == 0 || size(storms) > 0
        stop: Single hosts answer late for reasons of their own.
      - name: find the sender
        ask: top-talker(segment, 'bytes')
        as: talkers
        let:
          culprit: network.hosts(talkers).filter(h, 800 * h.rate >= limit.explainedPercent * extraBps)[0]
      - if: "!known(culprit)"
        stop: Without one host behind the surge, the timing alone proves too little.
      - name: find the service
        ask: host-service(segment, 'bytes', culprit.ip)
        as: services
        cite: late
        let:
          at: "culprit.access ? culprit : entries[0]"
        conclude:
          kind: congestion
          sameAs: "'load from ' + culprit.ip"
          host: culprit
          device: at.device
          interface: at.interface
          service: services[0]
          affected: slowed
          partial: size(services) == 0
          summary:
            - ${entries[0].device} ${entries[0].interface} is congested, and pings across it take ${late[0].rttMs} ms
            - ": the cause is ${culprit.label}"
            - ${culprit.place}
            - ", mostly ${services[0].service}"
          advice:
            - Check why ${culprit.label} sends ${quantity(8 * culprit.rate, 'bit/s')}, then stop it, move it to a quiet hour or rate-limit it.
            - If the link is slower than its port, give its real speed under the device's "speeds".

  - name: lossy-path
    description: Finds the link behind which several devices keep losing pings.
    on: ping-lossy
    per: []
    limits: { devices: 2 }
    steps:
      - let:
          busy: network.facts('link-busy')
          lossy: >-
            distinct(facts.map(f, f.device))
              .filter(d, !busy.exists(b, network.across(b.device, b.interface, d)))
          # Wireless clients and sleeping printers lose pings on their own, so both ends must be known.
          entry: >-
            network.entries(lossy).filter(p, has(p.peer) && has(p.peer.interface)
              && size(lossy.filter(d, network.across(p.device, p.interface, d))) >= limit.devices)[0]
      - if: known(entry)
        let:
          behind: lossy.filter(d, network.across(entry.device, entry.interface, d))
        conclude:
          kind: packet-loss
          sameAs: entry.link
          rank: -1
          device: entry.device
          interface: entry.interface
          peer: entry.peer
          affected: behind
          summary: Pings to ${listing(behind)} keep getting lost beyond ${entry.device} ${entry.interface}
          advice: The link is not busy. Check both ends for errors, and ask its provider to test the line.
