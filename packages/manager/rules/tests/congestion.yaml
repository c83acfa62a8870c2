# The first case is Table 3 of Joe, Ahn and Chung, "A Study on the Algorithms for Delay Fault
# Detection and Diagnosis on LAN based on RBR". Addresses are labels: nothing is sent to them.
shared:
  - &hub { devices: [hub], agents: [{ name: p1, at: hub }], until: 200 }
  - &segment { at: 0, device: hub, interface: lan, type: rmon-segment }
  - &host { at: 0, device: hub, interface: lan, type: rmon-host }
  - &slow
    <<: *segment
    metrics: { collisionPercent: 15.34, utilizationPercent: 85.64, pps: 14110, bps: 83382400 }
  - &wan
    devices: [r1, r2, server]
    links: [[{ device: r1, interface: wan }, { device: r2, interface: wan }], [r2, server]]
    agents: [{ name: p1, at: r1 }]
    until: 400
  - &full {
      inBps: 1000000,
      outBps: 800000000,
      outPps: 83333,
      inPps: 1000,
      utilizationPercent: 81.3333,
    }

tests:
  - name: the paper's incident leads to the mail server and SMTP
    scenario:
      <<: *hub
      events:
        - *slow
        - { at: 0, segment: lan, metrics: { pps: 14110 } }
        - <<: *host
          name: 00:00:a2:cb:29:41
          metrics:
            {
              outPps: 10000,
              outBps: 39100,
              outBroadcastPps: 529,
              outMulticastPps: 221,
              outErrorsPps: 32,
            }
        - { <<: *host, name: "08:00:20:80:57:5d", metrics: { outPps: 9333.3, outBps: 38800 } }
        - { <<: *host, name: "00:00:00:00:00:00", metrics: { outPps: 3604.9, outBps: 15300 } }
        - { <<: *host, name: "02:00:00:00:00:04", metrics: { outPps: 1753.1, outBps: 6800 } }
    overrides: [{ rule: host-broadcasts, enabled: false }]
    facts:
      hub: { arp: [{ ip: 203.252.53.57, mac: "00:00:A2:CB:29:41" }] }
    answers:
      - to: [host-service, lan, bytes, "00:00:a2:cb:29:41"]
        rows:
          - { service: smtp, packet-share: 70.8 }
          - { service: ftp-data, packet-share: 11.2 }
    expect:
      incidents:
        - cause:
            kind: congestion
            host: { mac: "00:00:a2:cb:29:41", ip: 203.252.53.57 }
            service: smtp
          evidence:
            - (15.34 against 5)
            - (85.64 against 70)
            - 40.5%
            - 39.1%
            - 5.29% broadcast, 2.21% multicast, 92.18% good unicast and 0.32% errored
            - >-
              went through: signs of trouble, load, find the senders, senders by packets,
              senders by bytes, top sender, its traffic, much unicast, find the service.
      notifications: [{ event: opened }]

  - name: collisions of 5% at a load of 70% pass both gates, with or without host data
    scenario:
      <<: *hub
      until: 100
      events: [{ <<: *segment, metrics: { collisionPercent: 5, utilizationPercent: 70, pps: 900 } }]
    expect:
      incidents:
        - cause: { kind: congestion, device: hub, host: null }
          evidence: "through: signs of trouble, load, find the senders"

  - name: collisions of 4.99% do not, however busy the segment is
    scenario:
      <<: *hub
      events:
        [{ <<: *segment, metrics: { collisionPercent: 4.99, utilizationPercent: 99, pps: 900 } }]
    expect: { incidents: [] }

  - name: a load of 69.99% is no delay fault
    overrides: [{ rule: collisions, enabled: false }]
    scenario:
      <<: *hub
      events:
        [{ <<: *segment, metrics: { collisionPercent: 20, utilizationPercent: 69.99, pps: 900 } }]
    expect: { incidents: [] }

  - name: a tenth of the leader's packets errored is a physical fault
    scenario:
      <<: *hub
      events:
        - *slow
        - <<: *host
          name: 02:00:00:00:00:10
          metrics: { outPps: 100, outBps: 9000, outBroadcastPps: 1, outErrorsPps: 10 }
    expect:
      incidents:
        - cause: { kind: physical-errors, host: { mac: "02:00:00:00:00:10" } }
          evidence: its traffic, much unicast, many errors, damaged frames.

  - name: exactly 2% errored is not
    scenario:
      <<: *hub
      events:
        - *slow
        - {
            <<: *host,
            name: "02:00:00:00:00:10",
            metrics: { outPps: 100, outBps: 9000, outErrorsPps: 2 },
          }
    expect:
      incidents:
        - { cause: { kind: congestion }, evidence: "its traffic, much unicast, find the service." }

  - name: a leader that mostly broadcasts is an application fault
    scenario:
      <<: *hub
      events:
        - *slow
        - {
            <<: *host,
            name: "02:00:00:00:00:10",
            metrics: { outPps: 100, outBps: 9000, outBroadcastPps: 60 },
          }
    expect:
      incidents:
        - {
            cause: { kind: congestion },
            evidence: "its traffic, many broadcasts, find the service.",
          }

  - name: with different leaders, the one in bytes is named with low confidence
    scenario:
      <<: *hub
      events:
        - *slow
        - { <<: *host, name: "02:00:00:00:00:0a", metrics: { outPps: 900, outBps: 3000 } }
        - { <<: *host, name: "02:00:00:00:00:0c", metrics: { outPps: 100, outBps: 7000 } }
    expect:
      incidents:
        - cause: { kind: congestion, host: { mac: "02:00:00:00:00:0c" } }
          evidence: 02:00:00:00:00:0a in packets, so confidence is low

  - name: a gateway and the all-zero address are ranked, and never blamed
    scenario:
      <<: *hub
      devices: [hub, router]
      links: [[hub, router]]
      events:
        - *slow
        - { <<: *host, name: "02:00:00:00:00:01", metrics: { outPps: 600, outBps: 6000 } }
        - { <<: *host, name: "00:00:00:00:00:00", metrics: { outPps: 300, outBps: 3000 } }
        - { <<: *host, name: "02:00:00:00:00:10", metrics: { outPps: 100, outBps: 1000 } }
    facts:
      router: { routes: true, addresses: [{ ip: 192.0.2.1 }] }
      hub: { arp: [{ ip: 192.0.2.1, mac: "02:00:00:00:00:01" }] }
    expect:
      incidents: [{ cause: { kind: congestion, host: null }, summary: routed by }]

  - name: a switched link that discards is congested, and the port that feeds it is found
    scenario:
      <<: *wan
      events:
        - { at: 0, device: r1, interface: wan, metrics: { <<: *full, outDiscardPercent: 2 } }
        - { at: 0, device: r1, interface: p1, metrics: { inBps: 600000000, inPps: 60000 } }
        - { at: 0, device: r1, interface: p2, metrics: { inBps: 100000000, inPps: 10000 } }
    facts:
      r1:
        forwarding:
          [{ mac: "02:00:00:00:00:10", interface: p1 }, { mac: "02:00:00:00:00:20", interface: p2 }]
    expect:
      incidents:
        - cause: { kind: congestion, device: r1, interface: p1, host: { mac: "02:00:00:00:00:10" } }
          summary: r1 wan is congested
          evidence: [The link is switched, senders by bytes (port counters)]

  - name: the same load without discards or late pings is healthy
    scenario:
      <<: *wan
      events: [{ at: 0, device: r1, interface: wan, metrics: { <<: *full, outDiscardPercent: 0 } }]
    expect: { incidents: [] }

  - name: a short queue on a link that is not full is healthy
    scenario:
      <<: *wan
      events:
        - { at: 0, device: server, type: reachability, metrics: { reachable: 1, rttMs: 2 } }
        - { at: 60, device: server, type: reachability, metrics: { reachable: 1, rttMs: 15 } }
        - { at: 60, device: r1, interface: wan, metrics: { <<: *full, outDiscardPercent: 0 } }
    expect: { incidents: [] }

  - name: late pings across a busy link are one incident, although both ends see the load
    scenario:
      <<: *wan
      events:
        - { at: 0, device: server, type: reachability, metrics: { reachable: 1, rttMs: 2 } }
        - { at: 0, segment: users, metrics: { pps: 100 } }
        - { at: 60, device: server, type: reachability, metrics: { reachable: 1, rttMs: 40 } }
        - { at: 60, device: r1, interface: wan, metrics: *full }
        - at: 60
          device: r2
          interface: wan
          metrics:
            {
              inBps: 800000000,
              outBps: 1000000,
              inPps: 83333,
              outPps: 1000,
              utilizationPercent: 81.3,
            }
    answers:
      - to: [top-talker, users, bytes]
        rows:
          - { ip: 192.0.2.99, mac: "02:00:00:00:00:99", rate: 900000000, share: 89 }
          - { ip: 192.0.2.10, mac: "02:00:00:00:00:10", rate: 90000000, share: 9 }
      - to: [host-service, users, bytes, 192.0.2.10]
        rows: [{ service: smtp }]
    expect:
      incidents:
        - cause:
            {
              kind: congestion,
              host: { ip: 192.0.2.10 },
              service: smtp,
              device: r1,
              interface: wan,
            }
          affected: [server]
      notifications: [{ event: opened }]

  - name: a dead host behind a busy link is no sign of congestion
    scenario:
      <<: *wan
      events:
        - { at: 0, device: r1, interface: wan, metrics: *full }
        - { at: 30, device: server, type: reachability, metrics: { reachable: 0 } }
    expect: { incidents: [] }

  - name: an hour at 33% is worth a warning on a shared Ethernet, but not on a serial line
    scenario:
      <<: *hub
      until: 3700
      events:
        - {
            at: 0,
            device: hub,
            interface: e0,
            metrics: { utilizationPercent: 33.04, ifType: 6, halfDuplex: 1 },
          }
        - {
            at: 0,
            device: hub,
            interface: e1,
            metrics: { utilizationPercent: 33.04, ifType: 6, halfDuplex: 0 },
          }
        - { at: 0, device: hub, interface: s0, metrics: { utilizationPercent: 33.04, ifType: 23 } }
    expect:
      incidents: [{ cause: { kind: high-utilization, interface: e0 }, severity: warning }]

  - name: a link that is shaped below its port's speed shows by what slows behind it
    scenario:
      <<: *wan
      events:
        - &usual { at: 0, segment: users, metrics: { bps: 500000 } }
        - &prompt { at: 0, device: server, type: reachability, metrics: { reachable: 1, rttMs: 2 } }
        - { <<: *prompt, device: r2 }
        - &surge { at: 100, segment: users, metrics: { bps: 2000000 } }
        - &late {
            at: 100,
            device: server,
            type: reachability,
            metrics: { reachable: 1, rttMs: 60 },
          }
        - { <<: *late, device: r2 }
    answers: &mailer
      - { to: [top-talker], rows: [{ ip: 192.0.2.10, rate: 190000, share: 76 }] }
      - { to: [host-service], rows: [{ service: smtp }] }
    expect:
      incidents:
        - cause:
            {
              kind: congestion,
              device: r1,
              interface: wan,
              host: { ip: 192.0.2.10 },
              service: smtp,
            }
          affected: [r2, server]
          openedAt: [115, 120]

  - name: one host that answers late during a surge proves nothing
    scenario: { <<: *wan, events: [*usual, *prompt, *surge, *late] }
    answers: *mailer
    expect: { incidents: [] }

  - name: nor do pings that turn late long after the surge began
    scenario:
      <<: *wan
      events:
        - *usual
        - *prompt
        - { <<: *prompt, device: r2 }
        - *surge
        - { <<: *late, at: 200 }
        - { <<: *late, at: 200, device: r2 }
    answers: *mailer
    expect: { incidents: [] }

  - name: lasting loss to all that lies behind a link is one warning, on that link
    scenario:
      <<: *wan
      until: 1000
      events:
        - &lossy { at: 0, device: server, type: reachability, metrics: { lossPercent: 7.5 } }
        - { <<: *lossy, device: r2 }
    expect:
      incidents:
        - cause: { kind: packet-loss, device: r1, interface: wan, peer: { device: r2 } }
          severity: warning
          affected: [r2, server]

  - name: lasting loss to one host is its own affair
    scenario: { <<: *wan, until: 1000, events: [*lossy] }
    expect: { incidents: [] }

  - name: flow export, which knows no MAC addresses, names the host by its IP address
    scenario:
      devices: [router]
      agents: [{ name: p1, at: router }]
      events:
        - { at: 0, segment: wan, metrics: { pps: 900 } }
        - at: 0
          device: router
          interface: wan
          metrics:
            {
              utilizationPercent: 98,
              inBps: 100000,
              outBps: 9800000,
              inPps: 100,
              outPps: 900,
              outDiscardPercent: 6,
              outDiscardsPps: 54,
            }
    answers:
      - to: [top-talker, wan]
        rows: [{ ip: 192.0.2.7, mac: null, rate: 1100000, share: 90 }]
      - { to: [host-service, wan, bytes, 192.0.2.7], rows: [{ service: nfs, byte-share: 100 }] }
    expect:
      incidents:
        - cause:
            {
              kind: congestion,
              device: router,
              interface: wan,
              host: { ip: 192.0.2.7, mac: null },
              service: nfs,
            }

  - name: a cleared congestion shows its peak, although it eased and ended as a mere warning
    scenario:
      <<: *wan
      until: 7000
      events:
        - &dropping
          at: 0
          device: r1
          interface: wan
          metrics: &load { utilizationPercent: 85, outDiscardPercent: 3, outPps: 900, inPps: 9 }
        - { <<: *dropping, at: 600, metrics: { <<: *load, utilizationPercent: 99 } }
        - { <<: *dropping, at: 3600, metrics: { <<: *load, utilizationPercent: 72 } }
        - { <<: *dropping, at: 4000, metrics: { utilizationPercent: 5, outDiscardPercent: 0 } }
    expect:
      incidents:
        - state: cleared
          severity: major
          cause: { kind: congestion }
          summary: congested at 99% load
          evidence: The link is 99% busy
