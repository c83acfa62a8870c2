# The rules of Cho, Ahn and Chung, "Rule-based Fault Detection Agent System for Fault Detection
# and Location on LAN", and storms on today's networks.
shared:
  - &hub { devices: [hub], agents: [{ name: p1, at: hub }] }
  - &rmon { device: hub, interface: lan, type: rmon-segment }
  - &host { at: 0, device: hub, interface: lan, type: rmon-host }
  - &switches
    devices: [core, edge]
    links:
      - [{ device: core, interface: down1 }, { device: edge, interface: up1 }]
      - [{ device: core, interface: down2 }, { device: edge, interface: up2 }]
    agents: [{ name: p1, at: core }]
  - &tables
    core: { forwarding: [{ mac: "02:00:00:00:00:10", interface: down1 }] }
    edge: { forwarding: [{ mac: "02:00:00:00:00:10", interface: p7 }] }
  - &flooder
    - to: [top-host, users, broadcast]
      rows: [{ mac: "02:00:00:00:00:10", ip: 192.0.2.10, rate: 4000, share: 99 }]
    - to: [host-service]
      rows: [{ service: netbios-ns, packet-share: 100 }]
  - &quiet { segment: users, metrics: { broadcastPps: 2 }, details: { topHosts: [] } }
  - &flood {
      segment: users,
      metrics: { broadcastPps: 4000 },
      details: { topHosts: [{ broadcast: 20000 }] },
    }

tests:
  - name: three collision hits in six samples lead to the host and SMTP, and six clean ones clear
    scenario:
      <<: *hub
      until: 800
      events:
        - { at: 0, <<: *rmon, metrics: { pps: 160, collisionPercent: 1 } }
        - { at: 60, <<: *rmon, metrics: { pps: 160, collisionPercent: 2 } }
        - { at: 120, <<: *rmon, metrics: { pps: 160, collisionPercent: 6 } }
        - { at: 180, <<: *rmon, metrics: { pps: 160, collisionPercent: 7 } }
        - { at: 240, <<: *rmon, metrics: { pps: 160, collisionPercent: 4 } }
        - { at: 300, <<: *rmon, metrics: { pps: 160, collisionPercent: 8 } }
        - { at: 360, <<: *rmon, metrics: { pps: 160, collisionPercent: 1 } }
        - { at: 0, segment: lan, metrics: { pps: 160 } }
        - { <<: *host, name: "02:00:00:00:00:10", metrics: { outPps: 4100, outBps: 9 } }
        - { <<: *host, name: "02:00:00:00:00:01", metrics: { outPps: 3900, outBps: 9 } }
        - { <<: *host, name: "02:00:00:00:00:03", metrics: { outPps: 2000, outBps: 9 } }
    answers:
      - { to: [host-service], rows: [{ service: smtp, packet-share: 70.8 }] }
    expect:
      incidents:
        - cause: { kind: congestion, host: { mac: "02:00:00:00:00:10" }, service: smtp }
          summary: keeps colliding
          evidence: [41%, 39%]
          openedAt: [300, 302]
          clearedAt: [660, 730]

  - name: two hits in six never do
    scenario:
      <<: *hub
      events:
        - { at: 0, <<: *rmon, metrics: { pps: 160, collisionPercent: 1 } }
        - { at: 60, <<: *rmon, metrics: { pps: 160, collisionPercent: 9 } }
        - { at: 120, <<: *rmon, metrics: { pps: 160, collisionPercent: 1 } }
        - { at: 240, <<: *rmon, metrics: { pps: 160, collisionPercent: 9 } }
        - { at: 300, <<: *rmon, metrics: { pps: 160, collisionPercent: 1 } }
    expect: { incidents: [] }

  - name: equal hosts give no suspect
    scenario:
      <<: *hub
      events:
        - { at: 0, <<: *rmon, metrics: { pps: 160, collisionPercent: 5 } }
        - { <<: *host, name: "02:00:00:00:00:01", metrics: { outPps: 40, outBps: 9 } }
        - { <<: *host, name: "02:00:00:00:00:02", metrics: { outPps: 40, outBps: 9 } }
        - { <<: *host, name: "02:00:00:00:00:03", metrics: { outPps: 40, outBps: 9 } }
        - { <<: *host, name: "02:00:00:00:00:04", metrics: { outPps: 40, outBps: 9 } }
    expect:
      incidents: [{ cause: { kind: congestion, host: null } }]

  - name: 2% damaged frames warn and name their sender, and 5% are critical
    scenario:
      <<: *hub
      events:
        - { at: 0, <<: *rmon, metrics: { pps: 166, errorPercent: 2 } }
        - { <<: *host, name: "02:00:00:00:00:10", metrics: { outErrorsPps: 3 } }
        - { at: 240, <<: *rmon, metrics: { pps: 166, errorPercent: 5 } }
    expect:
      incidents: [{ cause: { kind: physical-errors, host: { mac: "02:00:00:00:00:10" } } }]
      notifications:
        - { event: opened, severity: warning, at: 120 }
        - { event: updated, severity: critical, at: 360 }

  - name: 30 broadcasts a second are a storm under the paper's limit
    overrides: [{ profile: classic }]
    scenario: &thirty
      <<: *hub
      events:
        - { at: 0, <<: *rmon, metrics: { pps: 100, broadcastPps: 30 } }
        - { <<: *host, name: "02:00:00:00:00:10", metrics: { outBroadcastPps: 28 } }
    expect:
      incidents:
        [{ cause: { kind: broadcast-storm, host: { mac: "02:00:00:00:00:10" } }, openedAt: 120 }]

  - name: and nothing by default
    scenario: *thirty
    expect: { incidents: [] }

  - name: a large VLAN with 600 broadcasts a second from many hosts is healthy
    scenario:
      <<: *switches
      events:
        - {
            at: 0,
            segment: users,
            metrics: { broadcastPps: 600 },
            details: { topHosts: [{ broadcast: 400 }] },
          }
        - { at: 0, device: edge, interface: up1, metrics: { inBroadcastPps: 550 } }
        - {
            at: 200,
            segment: users,
            metrics: { broadcastPps: 1100 },
            details: { topHosts: [{ broadcast: 500 }] },
          }
    facts: *tables
    expect: { incidents: [] }

  - name: so is a gateway that sends most of them as ARP
    scenario:
      <<: *switches
      events:
        - {
            at: 0,
            segment: users,
            metrics: { broadcastPps: 300 },
            details: { topHosts: [{ broadcast: 1250 }] },
          }
    facts:
      core: { routes: true, addresses: [{ ip: 192.0.2.1 }] }
    answers:
      - {
          to: [top-host],
          rows: [{ mac: "02:00:00:00:00:01", ip: 192.0.2.1, rate: 250, share: 83 }],
        }
      - { to: [host-service], rows: [{ service: arp }] }
    expect: { incidents: [] }

  - name: a flood from forged addresses shows against the segment's past, and blames nobody
    scenario:
      <<: *switches
      events:
        - { at: 0, <<: *quiet }
        - {
            at: 100,
            segment: users,
            metrics: { broadcastPps: 100 },
            details: { topHosts: [{ broadcast: 1 }] },
          }
    answers:
      - { to: [top-host], rows: [{ mac: "02:00:00:00:00:77", rate: 0.2, share: 0.2 }] }
    expect:
      incidents: [{ cause: { kind: broadcast-storm, host: null }, state: open }]

  - name: one storm in the capture and in the counters of many ports is one incident
    scenario:
      <<: *switches
      until: 1200
      events:
        - { at: 0, <<: *quiet }
        - { at: 100, <<: *flood }
        - { at: 120, device: edge, interface: p7, metrics: { inBroadcastPps: 4000 } }
        - { at: 120, device: core, interface: down1, metrics: { inBroadcastPps: 4000 } }
        - { at: 400, <<: *quiet }
        - { at: 480, device: edge, interface: p7, metrics: { inBroadcastPps: 0 } }
        - { at: 480, device: core, interface: down1, metrics: { inBroadcastPps: 0 } }
    facts: *tables
    answers: *flooder
    expect:
      incidents:
        - cause:
            {
              kind: broadcast-storm,
              segment: users,
              device: edge,
              interface: p7,
              service: netbios-ns,
            }
          clearedAt: [400, 420]
      notifications: [{ event: opened }, { event: cleared }]

  - name: counters alone lead to the access port, not to the uplink
    scenario:
      <<: *switches
      events:
        - { at: 0, device: core, interface: down1, metrics: { inBroadcastPps: 210 } }
        - { at: 0, device: edge, interface: p7, metrics: { inBroadcastPps: 200 } }
    facts: *tables
    expect:
      incidents:
        - cause:
            {
              kind: broadcast-storm,
              device: edge,
              interface: p7,
              host: { mac: "02:00:00:00:00:10" },
            }

  - name: a flood that enters a switch through two links is a loop
    scenario:
      <<: *switches
      events:
        - { at: 0, device: edge, interface: up1, metrics: { inBroadcastPps: 90000 } }
        - { at: 0, device: edge, interface: up2, metrics: { inBroadcastPps: 90000 } }
    facts: *tables
    expect:
      incidents: [{ cause: { kind: bridge-loop, host: null }, advice: "edge up1, edge up2" }]
      notifications: [{ event: opened }]

  - name: a silenced storm shows, and pages only when the silence ends
    scenario: { <<: *switches, until: 200, events: [{ at: 0, <<: *flood }] }
    answers: *flooder
    silences: [{ until: 100, match: { segment: users } }]
    expect:
      incidents: [{ cause: { kind: broadcast-storm }, openedAt: [10, 12] }]
      notifications: [{ event: opened, at: [100, 105] }]

  - name: a flood whose one sender is now learned on a trunk is a loop
    scenario:
      <<: *switches
      events: [{ at: 0, <<: *flood }]
    facts: *tables
    answers:
      - to: [top-host, users, broadcast]
        rows: [{ mac: "02:00:00:00:00:10", ip: 192.0.2.10, rate: 4000, share: 99 }]
      - { to: [mac-port, edge], rows: [{ interface: up2 }] }
    expect:
      incidents: [{ cause: { kind: bridge-loop, segment: users, host: null } }]
