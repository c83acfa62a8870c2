# Two sites and a centre with three of everything, on one machine. hq dials the centre directly and
# the branch through a leaf node. Build the image (see ../Dockerfile), and then:
#
#   ./prepare.sh && docker compose up --detach
#
# Open http://127.0.0.1:7380 as "admin", with ADMIN_TOKEN from .env.
# "docker compose stop branch-host" makes a fault.
name: netverdict

x-confined: &confined
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

# The server parses each variable as configuration, which is why text has two pairs of quotes.
x-nats: &nats
  <<: *confined
  image: nats:2.14-alpine
  working_dir: /etc/netverdict
  command: [nats-server, --config, centre.conf]
  networks: [centre, wan]
x-nats-environment: &nats-environment
  NATS_LISTEN: '"0.0.0.0:4222"'
  NATS_CLUSTER_LISTEN: '"0.0.0.0:6222"'
  NATS_LEAF_LISTEN: '"0.0.0.0:7422"'
  NATS_STORE: '"/data"'
  NATS_ROUTE_PASSWORD: '"${ROUTE_PASSWORD:?run prepare.sh}"'
  NATS_ROUTES: >-
    ["nats://route:${ROUTE_PASSWORD}@nats-1:6222",
    "nats://route:${ROUTE_PASSWORD}@nats-2:6222",
    "nats://route:${ROUTE_PASSWORD}@nats-3:6222"]
x-nats-mounts:
  - &nats-config ../nats/centre.conf:/etc/netverdict/centre.conf:ro
  - &nats-accounts ./secrets/nats/accounts.conf:/etc/netverdict/accounts.conf:ro
  - &nats-tls ./secrets/tls/nats:/etc/netverdict/tls:ro

# Addresses are fixed, because the name of a stopped container does not resolve, and a Sentinel
# that waits for the resolver puts off the failover.
x-redis: &redis
  <<: *confined
  image: redis:7.2-bookworm
  user: redis
  entrypoint: [sh, /etc/redis/start.sh]
x-redis-environment: &redis-environment
  REDIS_PRIMARY: 172.28.0.11 6379
  REDIS_PASSWORD: ${REDIS_PASSWORD:?run prepare.sh}
  REDIS_TLS: /tls
  REDIS_DATA: /data
x-redis-mounts:
  - &redis-config ../redis:/etc/redis:ro
  - &redis-tls ./secrets/tls/redis:/tls:ro

x-manager: &manager
  <<: *confined
  image: netverdict
  user: node
  init: true
  command: [manager, --config, /etc/netverdict/netverdict.yaml, --listen, "0.0.0.0:7380"]
  networks: [centre]
  environment:
    ADMIN_TOKEN: ${ADMIN_TOKEN:?run prepare.sh}
    NETVERDICT_NATS: &centre-urls tls://nats-1:4222,tls://nats-2:4222,tls://nats-3:4222
    NETVERDICT_NATS_LOGIN: /etc/netverdict/login
    NETVERDICT_REDIS: rediss+sentinel://:${REDIS_PASSWORD}@172.28.0.21,172.28.0.22,172.28.0.23/netverdict
    NETVERDICT_TLS_CA: /tls/ca.pem
    NETVERDICT_TLS_CERT: /tls/cert.pem
    NETVERDICT_TLS_KEY: /tls/key.pem
  volumes:
    - ./netverdict.yaml:/etc/netverdict/netverdict.yaml:ro
    - ./secrets/nats/manager.login:/etc/netverdict/login:ro
    - ./secrets/tls/manager:/tls:ro

# The image's entry point uses SETUID and SETGID to give up root, and keeps only NET_RAW.
x-agent: &agent
  <<: *confined
  image: netverdict
  cap_add: [NET_RAW, SETUID, SETGID]
x-agent-environment: &agent-environment
  NETVERDICT_NATS_LOGIN: /etc/netverdict/login
  NETVERDICT_TLS_CA: /etc/netverdict/ca.pem
x-agent-mounts:
  - &agent-ca ./secrets/tls/nats/ca.pem:/etc/netverdict/ca.pem:ro

x-host: &host
  <<: *confined
  image: busybox:stable
  init: true
  command: [sleep, infinity]

services:
  nats-1:
    <<: *nats
    environment: { <<: *nats-environment, NATS_NAME: nats-1 }
    volumes: [*nats-config, *nats-accounts, *nats-tls, "nats-1:/data"]
  nats-2:
    <<: *nats
    environment: { <<: *nats-environment, NATS_NAME: nats-2 }
    volumes: [*nats-config, *nats-accounts, *nats-tls, "nats-2:/data"]
  nats-3:
    <<: *nats
    environment: { <<: *nats-environment, NATS_NAME: nats-3 }
    volumes: [*nats-config, *nats-accounts, *nats-tls, "nats-3:/data"]

  redis-1:
    <<: *redis
    command: [server]
    environment: { <<: *redis-environment, REDIS_HOST: 172.28.0.11 }
    networks: { centre: { ipv4_address: 172.28.0.11 } }
    volumes: [*redis-config, *redis-tls, "redis-1:/data"]
  redis-2:
    <<: *redis
    command: [server]
    environment: { <<: *redis-environment, REDIS_HOST: 172.28.0.12 }
    networks: { centre: { ipv4_address: 172.28.0.12 } }
    volumes: [*redis-config, *redis-tls, "redis-2:/data"]
  redis-3:
    <<: *redis
    command: [server]
    environment: { <<: *redis-environment, REDIS_HOST: 172.28.0.13 }
    networks: { centre: { ipv4_address: 172.28.0.13 } }
    volumes: [*redis-config, *redis-tls, "redis-3:/data"]

  sentinel-1:
    <<: *redis
    command: [sentinel]
    environment: { <<: *redis-environment, REDIS_HOST: 172.28.0.21 }
    networks: { centre: { ipv4_address: 172.28.0.21 } }
    volumes: [*redis-config, *redis-tls, "sentinel-1:/data"]
  sentinel-2:
    <<: *redis
    command: [sentinel]
    environment: { <<: *redis-environment, REDIS_HOST: 172.28.0.22 }
    networks: { centre: { ipv4_address: 172.28.0.22 } }
    volumes: [*redis-config, *redis-tls, "sentinel-2:/data"]
  sentinel-3:
    <<: *redis
    command: [sentinel]
    environment: { <<: *redis-environment, REDIS_HOST: 172.28.0.23 }
    networks: { centre: { ipv4_address: 172.28.0.23 } }
    volumes: [*redis-config, *redis-tls, "sentinel-3:/data"]

  manager-1:
    <<: *manager
    ports: ["127.0.0.1:7380:7380"]
  manager-2:
    <<: *manager
    ports: ["127.0.0.1:7381:7380"]
  manager-3:
    <<: *manager
    ports: ["127.0.0.1:7382:7380"]

  hq-1:
    <<: *agent
    command: [agent, --name, hq-1, --data, /data]
    environment: { <<: *agent-environment, NETVERDICT_NATS: *centre-urls }
    networks: [hq, wan]
    volumes:
      - *agent-ca
      - ./secrets/nats/agents/hq-1.login:/etc/netverdict/login:ro
      - hq-1:/data
  hq-host:
    <<: *host
    networks: { hq: { ipv4_address: 172.28.1.50 } }

  leaf-branch:
    <<: *nats
    command: [nats-server, --config, leaf.conf]
    environment:
      NATS_NAME: leaf-branch
      NATS_LISTEN: '"0.0.0.0:4222"'
      NATS_CENTRE: '["tls://nats-1:7422", "tls://nats-2:7422", "tls://nats-3:7422"]'
    networks: [branch, wan]
    volumes:
      - ../nats/leaf.conf:/etc/netverdict/leaf.conf:ro
      - ./secrets/nats/leaves/branch.conf:/etc/netverdict/site.conf:ro
      - ./secrets/tls/leaf:/etc/netverdict/tls:ro
  branch-1:
    <<: *agent
    command: [agent, --name, branch-1, --data, /data]
    environment: { <<: *agent-environment, NETVERDICT_NATS: "tls://leaf-branch:4222" }
    networks: [branch]
    volumes:
      - *agent-ca
      - ./secrets/nats/agents/branch-1.login:/etc/netverdict/login:ro
      - branch-1:/data
  branch-host:
    <<: *host
    networks: { branch: { ipv4_address: 172.28.2.50 } }

networks:
  centre:
    ipam: { config: [{ subnet: 172.28.0.0/24, ip_range: 172.28.0.128/25 }] }
  wan:
    internal: true
  hq:
    internal: true
    ipam: { config: [{ subnet: 172.28.1.0/24 }] }
  branch:
    internal: true
    ipam: { config: [{ subnet: 172.28.2.0/24 }] }

volumes:
  nats-1:
  nats-2:
  nats-3:
  redis-1:
  redis-2:
  redis-3:
  sentinel-1:
  sentinel-2:
  sentinel-3:
  hq-1:
  branch-1:
