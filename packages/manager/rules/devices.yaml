# Faults inside a device: processor, disks, restarts and its IP layer.

rules:
  - name: cpu-high
    description: The processor has been busy for almost an hour.
    on: device
    limits: { percent: 90 }
    when: cpuPercent >= limit.percent
    for: 55m
    clearFor: 1 sample

  - name: cpu-sustained
    description: The processor has been busy for an hour.
    on: device
    limits: { percent: 90 }
    when: cpuPercent >= limit.percent
    for: 1h
    clearFor: 1 sample
    severity: major

  - name: disk-high
    description: A file system is nearly full. Each new whole percent is announced.
    on: storage
    limits: { percent: 90, rearmPercent: 88 }
    profiles:
      classic: { limits: { rearmPercent: 90 } }
    # Mounted images and device file systems are always full, so they count only if they once had room.
    after: >-
      usedPercent < 100 || !instance.matches(
        '^(devfs|procfs|/dev/(md|loop|iso)[^,]*, )|(^| )/(snap|media|rom|cdrom|dev|proc|[.]?mount|packages/mnt)(/|$)')
    when: usedPercent >= limit.percent
    for: 1 sample
    until: usedPercent < limit.rearmPercent
    clearFor: 1 sample
    highWater: floor(usedPercent)
    severity: minor

  - name: restarted
    description: A device has started anew.
    on: device
    # A host that is far older than its SNMP agent has not restarted. Windows counts its age tenfold.
    when: restarted == 1 && either(hostUptimeSeconds < 10 * uptimeSeconds + 600, true)
    until: restarted == 0
    for: 1 sample
    clearFor: 15m
    rearm: 1 sample
    remember: 1d

  - name: icmp-share
    description: ICMP, beyond our own pings, makes an unusual share of a device's packets.
    on: device
    limits: { percent: 2, pps: 20 }
    profiles:
      classic: { limits: { pps: 0.28 } }
    let:
      ownPps: 2 / pingSeconds
      icmpPps: icmpInPps + icmpOutPps - ownPps
      ipPps: ipInReceivesPps + ipOutRequestsPps - ownPps
      icmpPercent: 100 * icmpPps / ipPps
    when: icmpPps >= limit.pps && icmpPercent > limit.percent
    for: 16m
    conclude:
      kind: icmp-excess
      summary: ICMP makes ${icmpPercent}% of the packets of ${device} (${icmpPps} a second)
      advice: >-
        Much ICMP usually reports that something cannot be reached. Look for an interface that is
        down or a route that is missing on the path, and for a scan.

  - name: no-route
    description: A router keeps dropping packets for want of a route.
    on: device
    limits: { percent: 1, pps: 100 }
    when: routingFailurePercent >= limit.percent && ipForwardedPps >= limit.pps
    for: 15m
    conclude:
      kind: routing-failures
      summary: ${device} has no route for ${routingFailurePercent}% of its packets
      advice: Check its routing table for a lost route or a missing default route.

  # Healthy switches discard stray packets all day, and talk to little but their managers. So the
  # next two rules are for routers that forward in software, and are off unless asked for.
  - name: ip-loss
    description: A device's IP layer keeps discarding packets.
    on: device
    enabled: false
    limits: { percent: 0.5 }
    profiles:
      classic: { enabled: true }
    when: ipInLossPercent >= limit.percent || ipOutLossPercent >= limit.percent
    for: 15m
    conclude:
      kind: packet-loss
      summary: >-
        ${device} discards ${ipInLossPercent}% of the IP packets it receives and ${ipOutLossPercent}%
        of those it sends
      advice: Check its memory and processor, and look for wrongly addressed or fragmented traffic.

  - name: management-load
    description: SNMP makes a noticeable share of a device's packets.
    on: device
    enabled: false
    limits: { percent: 1 }
    profiles:
      classic: { enabled: true }
    when: managementPercent >= limit.percent
    for: 15m
    conclude:
      kind: management-traffic
      summary: SNMP makes ${managementPercent}% of the packets of ${device}
      advice: Poll it less often, or from fewer systems.

  - name: unusual-hour
    description: A device's IP traffic is far from what it is at this hour on other days.
    on: device
    learn:
      {
        value: ipInReceivesPps,
        byHour: true,
        window: 30,
        minimum: 7,
        leastDeviation: 10,
        adoptAfter: 0s,
      }
    when: ipInReceivesPps > learned.upper || ipInReceivesPps < learned.lower
    for: 5 samples
    clearFor: 2 samples
    conclude:
      kind: baseline-departure
      supporting: true
      summary: >-
        ${device} receives ${ipInReceivesPps} IP packets/s, against ${learned.mean} at this hour on
        other days
      advice: This is no fault by itself, but may help to explain one.

diagnoses:
  - name: busy-processor
    description: Names the processes that keep a processor busy.
    on: [cpu-sustained, cpu-high]
    per: [device]
    recheck: 15m
    steps:
      - ask: top-process(device)
        as: processes
        timeout: 20s
        let:
          busiest: take(processes, 3).map(p, p.name + ' (' + text(p.cpuPercent) + '%)')
        conclude:
          kind: high-cpu
          service: processes[0].name
          summary: >-
            The processor of ${device} stays at ${cpuPercent}%${size(busiest) > 0 ? ', mostly for ' +
            listing(busiest) : ''}
          advice: See whether the busiest process is stuck. If its work is real, spread the load.

  - name: full-disk
    description: Names the directories that fill a file system.
    on: disk-high
    recheck: 1h
    steps:
      - ask: large-directory(device, instance)
        as: directories
        timeout: 20s
        let:
          largest: take(directories, 3).map(d, d.path + ' (' + quantity(d.bytes, 'B') + ')')
        conclude:
          kind: disk-full
          summary:
            - ${instance} on ${device} is ${floor(usedPercent)}% full
            - ", with ${quantity(either(freeBytes, sizeBytes * (100 - usedPercent) / 100), 'B')} free"
            - "${size(largest) > 0 ? '; the largest directories are ' + listing(largest) : ''}"
          advice: Remove or move what is no longer needed, or enlarge the file system.

  - name: restarts
    description: Tells a power cut from a device that keeps restarting by itself.
    on: restarted
    limits: { togetherSeconds: 300 }
    steps:
      - let:
          together: >-
            network.recent('restarted').filter(f, f.device != device
              && abs(f.ageSeconds - fact.ageSeconds) <= max(limit.togetherSeconds, snmpSeconds))
      - name: others restarted too
        if: size(together) > 0
        cite: together
        conclude:
          kind: power-loss
          sameAs: "'power'"
          affected: together.map(f, f.device)
          summary: Several devices at ${site} restarted together
          advice: Unless this was planned, check the power supply and the UPS of that site.
      # Devices that are polled a little later may yet show that they restarted as well.
      - if: fact.ageSeconds < snmpSeconds
        wait: snmpSeconds - fact.ageSeconds
      - name: restarted again
        if: fact.count >= 2
        conclude:
          kind: device-restart
          severity: major
          summary: ${device} has restarted ${fact.count} times in a day, and the devices near it have not
          advice: This points to the device itself. Read its crash log, and check its power supply and software.
      - conclude:
          kind: device-restart
          supporting: true
          summary: ${device} has restarted
          advice: Unless this was planned, read its crash log.
