route:
  receiver: noc
  group_by: [alertname]
  group_wait: 0s
  group_interval: 5s
receivers:
  - name: noc
    webhook_configs:
      - url: http://127.0.0.1:9000/
inhibit_rules:
  - source_matchers: [alertname = RouterDown]
    target_matchers: [alertname = HostDown]
    equal: [branch]
