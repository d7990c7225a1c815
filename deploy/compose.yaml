# Two replicas with one cache, behind HAProxy, on the host's loopback only:
#   docker compose -f deploy/compose.yaml up
#   ringsynth synth -k 4 -n 9 --server 127.0.0.1:50051
x-replica: &replica
  build: ..
  environment:
    RINGSYNTH_ALLOW_INSECURE: "true"
    RINGSYNTH_LOG_FORMAT: json
  volumes:
    - arenas:/var/cache/ringsynth
  read_only: true
  tmpfs: /tmp
  cap_drop: [ALL]
  mem_limit: 4g
  restart: unless-stopped

services:
  replica1: *replica
  replica2: *replica
  haproxy:
    image: haproxy:2.6
    depends_on: [replica1, replica2]
    environment:
      RINGSYNTH_BIND: ":50051"
      # Docker's name server: a replica that is made anew has a new address.
      RINGSYNTH_DNS: 127.0.0.11:53
      RINGSYNTH_REPLICA_1: replica1:50051
      RINGSYNTH_REPLICA_2: replica2:50051
    volumes:
      - ./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
    ports:
      - "127.0.0.1:50051:50051"
    restart: unless-stopped

volumes:
  arenas: {}
