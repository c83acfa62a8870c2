groups:
  - name: reachability
    rules:
      # Two lost echoes in a row, so that one does not page.
      - alert: RouterDown
        expr: probe_success{router!=""} == 0
        for: 1s
      # Hosts wait longer, so that their router's alert is there to inhibit them.
      - alert: HostDown
        expr: probe_success{router=""} == 0
        for: 4s
