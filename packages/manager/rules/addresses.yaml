# Addresses that are in two places at once.

rules:
  - name: address-conflict
    description: Several MAC addresses keep claiming one IP address.
    on: segment
    # The agent has seen the claims alternate before it reports a conflict, and holds it a while.
    when: size(details.addressConflicts) > 0
    for: 1 sample
    severity: major

  - name: mac-moving
    description: A switch keeps learning a MAC address on one port and then on another.
    on: forwarding
    when: flappingMacs > 0
    for: 1 sample
    clearFor: 2 samples

diagnoses:
  - name: duplicate-address
    description: Names the hosts that share an IP address, and where they are plugged in.
    on: address-conflict
    per: [segment]
    steps:
      - let:
          conflicts: details.addressConflicts
          ip: conflicts[0].ip
          owners: "network.hosts(conflicts[0].macs.map(mac, {'mac': mac}))"
          described: >-
            owners.map(h, h.mac + (has(h.vendor) ? ' (' + h.vendor + ')' : '')
              + (has(h.place) ? ' ' + h.place : ''))
        note: "In conflict: ${listing(conflicts.map(c, c.ip + ' (' + c.macs.join(', ') + ')'))}."
        conclude:
          kind: duplicate-ip
          host: "{'ip': ip, 'mac': owners[0].mac, 'vendor': either(owners[0].vendor, '')}"
          alternative:
            kind: duplicate-ip
            host: "{'ip': ip, 'mac': owners[1].mac, 'vendor': either(owners[1].vendor, '')}"
          summary: >-
            ${ip} is used by ${described.join(' and by ')} on segment
            ${segment}${size(conflicts) > 1 ? ', and more addresses are in conflict' : ''}
          advice: >-
            Give one of these hosts another address. Look for a fixed address inside the DHCP pool,
            a cloned virtual machine or a second DHCP server.

  - name: mac-flapping
    description: Reports a flapping MAC address, unless a storm explains it.
    on: mac-moving
    steps:
      - if: size(network.recent('frames-circling') + network.recent('port-flood')) > 0
        stop: In a loop every address flaps.
      - let:
          flap: details.flaps[0]
          host: "network.hosts([{'mac': flap.mac}])[0]"
        conclude:
          kind: mac-flapping
          sameAs: "'flapping ' + flap.mac"
          host: host
          interface: flap.interfaces[0]
          summary: >-
            ${host.label} keeps moving between ports ${flap.interfaces.join(' and ')} of ${device}
          advice: >-
            Look for a loop between these ports, for a server whose bonded links the switch does not
            know as one, and for two machines with the same MAC address.
