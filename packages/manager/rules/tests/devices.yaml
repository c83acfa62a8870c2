# The rules of Nunes and Tarouco, "Tratamento automatizado de alertas", duplex mismatches, and the
# server faults of Jung, Park, Lee and Kim, "Real-time Fault Management System based on SNMP".
shared:
  - &pair
    devices: [a, b]
    links: [[{ device: a, interface: e0 }, { device: b, interface: e0 }]]
    agents: [{ name: p1, at: a }]
  - &up { operStatus: 1, adminStatus: 1 }
  - &down { operStatus: 2, adminStatus: 1 }

tests:
  - name: 5% errors alert on Ethernet and not on a serial line, and exactly 1% nowhere
    overrides: [{ profile: classic }]
    scenario:
      <<: *pair
      events:
        - { at: 0, device: a, interface: e1, metrics: { ifType: 6, inPps: 95, inErrorsPps: 5 } }
        - { at: 0, device: a, interface: s1, metrics: { ifType: 23, inPps: 95, inErrorsPps: 5 } }
        - { at: 0, device: a, interface: e2, metrics: { ifType: 6, inPps: 99, inErrorsPps: 1 } }
    expect:
      incidents: [{ cause: { kind: physical-errors, interface: e1 } }]

  - name: a stray error, and errors among a handful of frames, are not reported
    scenario:
      <<: *pair
      events:
        - { at: 0, device: a, interface: e1, metrics: { inPps: 5, inErrorsPps: 0.02 } }
        - { at: 0, device: a, interface: e2, metrics: { inPps: 1, inErrorsPps: 0.5 } }
    expect: { incidents: [] }

  - name: late collisions at one end and bad checksums at the other are one duplex mismatch
    scenario:
      <<: *pair
      events:
        - {
            at: 0,
            device: a,
            interface: e0,
            metrics: { <<: *up, halfDuplex: 0, inPps: 500, fcsErrorsPps: 9 },
          }
        - at: 0
          device: b
          interface: e0
          metrics:
            {
              <<: *up,
              halfDuplex: 1,
              inPps: 500,
              outPps: 500,
              lateCollisionsPps: 9,
              collisionPercent: 8,
            }
    expect:
      incidents:
        - cause: { kind: duplex-mismatch, device: b, interface: e0, peer: { device: a } }
      notifications: [{ event: opened }]

  - name: a routed port that stays down is reported after three more looks; other ports never
    scenario:
      <<: *pair
      until: 2000
      events:
        - { at: 0, device: a, interface: isp, metrics: *up }
        - { at: 0, device: a, interface: desk, metrics: *up }
        - { at: 0, device: a, interface: shut, metrics: *up }
        - { at: 0, device: a, interface: blip, metrics: *up }
        - { at: 0, device: a, interface: unused, metrics: *down }
        - { at: 60, device: a, interface: isp, metrics: *down }
        - { at: 60, device: a, interface: desk, metrics: *down }
        - { at: 60, device: a, interface: shut, metrics: { operStatus: 2, adminStatus: 2 } }
        - { at: 60, device: a, interface: blip, metrics: *down }
        - { at: 660, device: a, interface: blip, metrics: *up }
    facts:
      a:
        addresses:
          - { ip: 192.0.2.1, interface: isp }
          - { ip: 192.0.2.5, interface: shut }
          - { ip: 192.0.2.9, interface: blip }
          - { ip: 192.0.2.13, interface: unused }
    expect:
      incidents: [{ cause: { kind: interface-down, interface: isp }, openedAt: 960 }]

  - name: a lasting share of ICMP is reported, and our own pings are not
    overrides: [{ rule: icmp-share, profile: classic }]
    scenario:
      <<: *pair
      until: 1200
      events:
        - {
            at: 0,
            device: a,
            metrics: { icmpInPps: 2, icmpOutPps: 2, ipInReceivesPps: 50, ipOutRequestsPps: 50 },
          }
        - {
            at: 0,
            device: b,
            metrics: { icmpInPps: 0.2, icmpOutPps: 0.2, ipInReceivesPps: 1, ipOutRequestsPps: 1 },
          }
    expect:
      incidents: [{ cause: { kind: icmp-excess, device: a }, openedAt: 900 }]

  - name: a device that restarts twice alone is at fault, and only then pages
    scenario:
      <<: *pair
      until: 8000
      events:
        - { at: 60, device: b, metrics: { restarted: 1 } }
        - { at: 120, device: b, metrics: { restarted: 0 } }
        - { at: 7200, device: b, metrics: { restarted: 1 } }
        - { at: 7260, device: b, metrics: { restarted: 0 } }
    expect:
      notifications: [{ event: opened, kind: device-restart, severity: major, at: [7200, 7270] }]

  - name: neighbours that restart together are one power cut
    scenario:
      <<: *pair
      until: 600
      events:
        - { at: 60, device: a, metrics: { restarted: 1 } }
        - { at: 120, device: a, metrics: { restarted: 0 } }
        - { at: 240, device: b, metrics: { restarted: 1 } }
        - { at: 300, device: b, metrics: { restarted: 0 } }
    expect:
      notifications: [{ event: opened, kind: power-loss }]

  - name: a busy processor warns at the eleventh sample and is a fault at the twelfth
    scenario:
      <<: *pair
      intervals: { snmp: 5m }
      until: 7000
      events:
        - { at: 300, device: b, metrics: { cpuPercent: 95 } }
        - { at: 6300, device: b, metrics: { cpuPercent: 50 } }
    answers:
      - to: [top-process, b]
        rows: [{ name: java, cpu-percent: 81 }, { name: mysqld, cpu-percent: 9 }]
    expect:
      incidents: [{ cause: { kind: high-cpu }, state: cleared, summary: "java (81%), mysqld (9%)" }]
      notifications:
        - { event: opened, severity: warning, at: [3300, 3301] }
        - { event: updated, severity: major, at: 3600 }
        - { event: cleared }

  - name: a disk is announced at each new high, with its largest directories
    scenario:
      <<: *pair
      until: 400
      events:
        - { at: 60, device: b, type: storage, name: /var, metrics: { usedPercent: 85 } }
        - {
            at: 120,
            device: b,
            type: storage,
            name: /var,
            metrics: { usedPercent: 90, freeBytes: 5000000000 },
          }
        - {
            at: 240,
            device: b,
            type: storage,
            name: /var,
            metrics: { usedPercent: 92, freeBytes: 4000000000 },
          }
        - {
            at: 300,
            device: b,
            type: storage,
            name: /var,
            metrics: { usedPercent: 91, freeBytes: 4500000000 },
          }
        - {
            at: 360,
            device: b,
            type: storage,
            name: /var,
            metrics: { usedPercent: 93, freeBytes: 3500000000 },
          }
    answers:
      - { to: [large-directory, b, /var], rows: [{ path: /var/log/app, bytes: 31000000000 }] }
    expect:
      incidents:
        - cause: { kind: disk-full, device: b }
          summary: /var on b is 93% full, with 3.5 GB free; the largest directories are /var/log/app (31 GB)
      notifications:
        - { event: opened, at: [120, 121] }
        - { event: updated, at: 240 }
        - { event: updated, at: 360 }

  - name: an SNMP agent that restarts on a running host is no restart of the host
    scenario:
      <<: *pair
      events:
        - {
            at: 0,
            device: a,
            metrics: { restarted: 1, uptimeSeconds: 20, hostUptimeSeconds: 9000 },
          }
        - { at: 0, device: b, metrics: { restarted: 1, uptimeSeconds: 20, hostUptimeSeconds: 65 } }
        - { at: 30, device: a, metrics: { restarted: 0 } }
        - { at: 30, device: b, metrics: { restarted: 0 } }
    expect:
      incidents: [{ cause: { kind: device-restart, device: b } }]

  - name: missing routes count on a busy router, and not on one that forwards next to nothing
    scenario:
      <<: *pair
      until: 1200
      events:
        - { at: 0, device: a, metrics: { routingFailurePercent: 4, ipForwardedPps: 900 } }
        - { at: 0, device: b, metrics: { routingFailurePercent: 40, ipForwardedPps: 3 } }
    expect:
      incidents: [{ cause: { kind: routing-failures, device: a }, openedAt: [840, 970] }]

  - name: IP loss and the share of SNMP are reported under the classic profile only
    overrides: [{ device: a, profile: classic }]
    scenario:
      <<: *pair
      until: 1200
      events:
        - {
            at: 0,
            device: a,
            metrics: &lossy { ipInLossPercent: 2, ipOutLossPercent: 0, managementPercent: 3 },
          }
        - { at: 0, device: b, metrics: *lossy }
    expect:
      incidents:
        - { cause: { kind: packet-loss, device: a }, summary: discards 2% }
        - { cause: { kind: management-traffic, device: a }, summary: SNMP makes 3% }

  - name: 5% of failed sends are a fault on Ethernet, but not on a serial line or a tunnel
    scenario:
      <<: *pair
      events:
        - {
            at: 0,
            device: a,
            interface: e1,
            metrics: &failing { ifType: 6, outPps: 95, outErrorsPps: 5, outErrorPercent: 5 },
          }
        - { at: 0, device: a, interface: s1, metrics: { <<: *failing, ifType: 23 } }
        - { at: 0, device: a, interface: t1, metrics: { <<: *failing, ifType: 131 } }
    expect:
      incidents: [{ cause: { kind: physical-errors, interface: e1 } }]

  - name: a port that loses packets for a quarter of an hour is reported, and a short burst is not
    scenario:
      <<: *pair
      until: 1200
      events:
        - {
            at: 0,
            device: a,
            interface: e1,
            metrics: &dropping { outPps: 500, outLossPercent: 3, utilizationPercent: 10 },
          }
        - { at: 0, device: a, interface: e2, metrics: *dropping }
        - { at: 300, device: a, interface: e2, metrics: { outPps: 500, outLossPercent: 0 } }
    expect:
      incidents: [{ cause: { kind: packet-loss, interface: e1 }, summary: loses 3% }]

  - name: a port that is polled economically is reported above its packet limit
    scenario:
      <<: *pair
      events:
        - {
            at: 0,
            device: a,
            interface: e1,
            metrics: &limited { inPps: 900, outPps: 10, inLimitPps: 500, outLimitPps: 500 },
          }
        - { at: 0, device: a, interface: e2, metrics: { <<: *limited, inPps: 400 } }
        - { at: 0, device: a, interface: e3, metrics: { inPps: 900, outPps: 10 } }
    expect:
      incidents: [{ cause: { kind: packet-surge, interface: e1 }, summary: 900 packets/s }]

  - name: traffic that is unusual for the hour pages nobody
    scenario:
      <<: *pair
      intervals: { snmp: 10m }
      until: 870000
      events:
        - { at: 0, device: a, metrics: { ipInReceivesPps: 1000 } }
        - { at: 864000, device: a, metrics: { ipInReceivesPps: 1040 } }
    expect:
      incidents: [{ cause: { kind: baseline-departure, device: a }, summary: against 1 }]
      notifications: []

  - name: images that are always full are not reported, unlike a disk that is full from the start
    scenario:
      <<: *pair
      events:
        - { at: 0, device: a, type: storage, name: /var, metrics: &full { usedPercent: 100 } }
        - { at: 0, device: a, type: storage, name: /snap/core/1, metrics: *full }
        - { at: 0, device: a, type: storage, name: "/dev/md1, mounted on: /junos", metrics: *full }
        - { at: 0, device: b, type: storage, name: /media/backup, metrics: { usedPercent: 70 } }
        - { at: 90, device: b, type: storage, name: /media/backup, metrics: *full }
    expect:
      incidents:
        - { cause: { kind: disk-full, device: a }, summary: /var }
        - { cause: { kind: disk-full, device: b } }
