# Source, relay and sink in three containers. From the project's root:
#
#   docker compose -f docker/compose.yaml up --build --exit-code-from source
#
# The source sends each packet once, to a multicast group that relay and sink have both joined.
# Each node drops what its lossy links would. docs/docker.md lists the variables.

x-node: &node
  image: batsnet:local
  entrypoint: batsnet-node
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  networks: [air]

x-links: &links
  BATSNET_EMULATE_LOSS_SR: ${LOSS_SR:-0.2}
  BATSNET_EMULATE_LOSS_RD: ${LOSS_RD:-0.2}
  BATSNET_EMULATE_LOSS_SD: ${LOSS_SD:-0.8}
  BATSNET_RATE: ${RATE:-auto}
  BATSNET_GROUP: &group 239.255.77.1
  FIND: ${FIND:-}

services:
  sink:
    <<: *node
    # Builds the image for all three.
    build:
      context: ..
      dockerfile: docker/Dockerfile
      args:
        # Repeated, since Compose 1.29 would replace the Dockerfile's default with a blank.
        BASE_IMAGE: ${BASE_IMAGE:-debian:12-slim}
    command: sink
    environment: *links
    volumes:
      - endpoint-key:/keys/endpoint
      - relay-key:/keys/relay
      - received:/data

  relay:
    <<: *node
    pull_policy: never
    depends_on: [sink]
    command: relay
    environment:
      <<: *links
      BATSNET_TO: sink
      BATSNET_POLICY: ${POLICY:-}
      BATSNET_OBJECTIVE: ${OBJECTIVE:-}
      HTTP_PORT: ${HTTP_PORT:-7780}
    ports:
      - 127.0.0.1:${HTTP_PORT:-7780}:7780
    volumes:
      - relay-key:/keys/relay:ro

  source:
    <<: *node
    pull_policy: never
    depends_on: [relay]
    command: source
    environment:
      <<: *links
      BATSNET_TO: *group
      BATSNET_BATCH_SIZE: ${BATCH_SIZE:-}
      BATSNET_TIMEOUT: ${TIMEOUT:-}
      SIZE: ${SIZE:-}
      WATCH: ${WATCH:-}
    volumes:
      - endpoint-key:/keys/endpoint:ro
      - received:/data

networks:
  air:

volumes:
  endpoint-key:
  relay-key:
  received:
