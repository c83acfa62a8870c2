modules:
  icmp:
    prober: icmp
    timeout: 500ms
    icmp: { preferred_ip_protocol: ip4 }
