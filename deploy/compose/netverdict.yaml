# Each site watches one container on its own network.
agents:
  - { name: hq-1, site: hq }
  - { name: branch-1, site: branch }
devices:
  - { name: hq-host, site: hq, address: 172.28.1.50 }
  - { name: branch-host, site: branch, address: 172.28.2.50 }
streams: { replicas: 3 }
api:
  users:
    - { name: admin, role: operator, token: "${ADMIN_TOKEN}" }
