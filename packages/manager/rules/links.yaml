# Damaged frames, duplex mismatches and ports that went down.

rules:
  - name: receive-errors
    description: More of the frames that a port receives are damaged than its kind of line allows.
    on: interface
    limits: { percent: 0.1, sharedPercent: 1, serialPercent: 7, frames: 100, errors: 3 }
    profiles:
      classic: { limits: { percent: 1 } }
    let:
      # Some devices leave frames with a bad checksum out of their input errors.
      badPps: max(either(inErrorsPps, 0), either(fcsErrorsPps, 0))
      frames: (inPps + badPps) * seconds
      badPercent: 100 * badPps / (inPps + badPps)
      isSerial: either(ifType, 6) in [22, 23, 28, 32]
      isEthernet: either(ifType, 6) in [6, 7, 62, 69, 117]
      ceiling: >-
        isSerial ? limit.serialPercent
        : either(halfDuplex, 0) == 1 ? limit.sharedPercent : limit.percent
    when: >-
      (inErrorsPps > 0 || fcsErrorsPps > 0) && (isEthernet || isSerial) && badPercent > ceiling
      && frames >= limit.frames && badPps * seconds >= limit.errors
    until: badPps == 0 && known(inPps) || badPercent <= ceiling / 2
    for: 3 of 6 samples

  - name: send-errors
    description: A port fails to send more of its frames than its kind of line allows.
    on: interface
    limits: { percent: 1, serialPercent: 7, frames: 100 }
    when: >-
      outErrorsPps > 0 && outPps * seconds >= limit.frames
      && (either(ifType, 6) in [22, 23, 28, 32] ? outErrorPercent > limit.serialPercent
        : either(ifType, 6) == 6 && outErrorPercent > limit.percent)
    for: 3 of 6 samples

  - name: segment-errors
    description: An RMON probe keeps seeing damaged frames.
    on: rmon-segment
    limits: { percent: 2, frames: 100, countOversize: 0 }
    profiles:
      classic: { limits: { countOversize: 1 } }
    let:
      # Jumbo frames count as oversize, and are no fault.
      badPercent: "limit.countOversize == 1 ? errorPercent : either(damagedPercent, errorPercent)"
    when: badPercent >= limit.percent && pps * seconds >= limit.frames
    for: 3 of 6 samples
    gather:
      rmonSenders: { on: rmon-host, by: outErrorsPps, samePort: true }

  - name: heavy-errors
    description: So many frames on an Ethernet are damaged that connections stall.
    on: [interface, rmon-segment]
    limits: { percent: 5, frames: 100, countOversize: 0 }
    profiles:
      classic: { limits: { countOversize: 1 } }
    let:
      badPps: max(either(inErrorsPps, 0), either(fcsErrorsPps, 0))
      badPercent: >-
        sampleType == 'interface' ? 100 * badPps / (inPps + badPps)
        : limit.countOversize == 1 ? errorPercent : either(damagedPercent, errorPercent)
    when: >-
      (inErrorsPps > 0 || fcsErrorsPps > 0 || errorPercent > 0) && badPercent >= limit.percent
      && either(pps, inPps + badPps) * seconds >= limit.frames
      && either(ifType, 6) in [6, 7, 62, 69, 117]
    until: badPps == 0 && known(inPps) || badPercent < limit.percent
    for: 3 of 6 samples
    severity: critical

  - name: late-collisions
    description: Frames collide after the time in which a sound shared medium would have told.
    on: interface
    when: lateCollisionsPps > 0
    for: 3 of 6 samples
    severity: major

  - name: half-duplex
    description: A port in use runs at half duplex.
    on: interface
    when: halfDuplex == 1 && operStatus == 1 && inPps > 0
    for: 2 samples

  - name: port-down
    description: A port that was up has lost its link, and nobody switched it off.
    on: interface
    after: operStatus == 1
    when: (operStatus == 2 || operStatus == 7) && adminStatus == 1
    # Seen down, and still down at three more looks five minutes apart.
    for: 16m
    clearFor: 1 sample
    severity: minor

diagnoses:
  - name: link-errors
    description: Tells a duplex mismatch from a bad cable, and names the host on the port.
    on: [late-collisions, heavy-errors, receive-errors, segment-errors, send-errors]
    per: [device, interface]
    limits: { hostPercent: 30 }
    steps:
      - let:
          port: network.port(device, interface)
          farEnd: >-
            known(port.peer.interface)
            ? (network.facts('late-collisions') + network.facts('half-duplex'))
              .filter(f, f.device == port.peer.device && f.interface == port.peer.interface)
            : []
          isHalf: either(halfDuplex == 1, holds('late-collisions'))
          farIsHalf: size(farEnd) > 0
          attached: "network.hosts([{'device': device, 'interface': interface}]).filter(h, has(h.mac))"
          probed: network.hosts(either(rmonSenders, [])).filter(h, h.suspect && h.share > limit.hostPercent)
          host: either(probed[0], attached[0])

      # The half-duplex end sees late collisions, and the full-duplex end sees frames cut short.
      - name: duplex mismatch
        if: "isHalf ? holds('late-collisions') && !farIsHalf : farIsHalf"
        cite: farEnd
        let:
          half: "isHalf ? port : port.peer"
        conclude:
          kind: duplex-mismatch
          severity: major
          sameAs: port.link
          rank: 2
          device: half.device
          interface: half.interface
          peer: "isHalf ? port.peer : port"
          host: host
          summary: >-
            Duplex mismatch: ${half.device} ${half.interface} runs at half duplex, and the other end
            of its link behaves as full duplex
          advice: Let both ends negotiate, or fix both to the same speed and duplex.

      - name: damaged frames
        conclude:
          kind: physical-errors
          sameAs: port.link
          peer: port.peer
          host: host
          summary:
            - ${device} ${interface}
            - "${known(badPercent) ? 'receives ' + text(badPercent) + '% damaged frames'
              : holds('late-collisions') ? 'has late collisions'
              : 'fails to send ' + text(outErrorPercent) + '% of its frames'}"
            - from ${either(host.label, port.peer.device)}
          advice: >-
            ${holds('late-collisions') ? 'Look for a cable that is too long, or a faulty network card.'
            : 'Reseat or replace the cable, then the transceiver or network card at either end. Check
            that both ends agree on duplex and MTU.'}

  - name: interface-down
    description: Reports a lost link that matters and that leads to no monitored device.
    on: port-down
    limits: { everyPort: 0 }
    profiles:
      classic: { limits: { everyPort: 1 } }
    steps:
      - let:
          port: network.port(device, interface)
      - if: known(port.peer)
        stop: The topology reports a link between monitored devices, and much sooner.
      - if: >-
          limit.everyPort == 0 && !port.routed && !known(port.bundle)
          && !(either(ifType, 6) in [22, 23, 28, 32])
        stop: People switch off what is plugged into access ports.
      - conclude:
          kind: interface-down
          summary:
            - ${device} ${interface}
            - (${port.alias})
            - is down, although it is switched on
          advice: >-
            It has no carrier, or misses keepalives. Check the cable and the other end, or shut the
            port if it is no longer used.
