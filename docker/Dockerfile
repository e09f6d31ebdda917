# From the project's root: docker build -f docker/Dockerfile -t batsnet .

# Any image of the Debian family. Java and curl are installed only if it lacks them.
ARG BASE_IMAGE=debian:12-slim

FROM ${BASE_IMAGE} AS runtime
COPY docker/apt-install /usr/local/sbin/
RUN command -v java || apt-install default-jre-headless
RUN command -v curl || apt-install curl

FROM runtime AS jar
WORKDIR /src
COPY . .
RUN docker/build-jar

FROM runtime
COPY docker/bin/ /usr/local/bin/
COPY --from=jar /src/cli/target/batsnet.jar /src/cli/src/main/dist/jvm.options /opt/batsnet/
ENV LC_ALL=C.UTF-8

# A new volume takes the owner of the folder that it covers. The transfer proves that the jar works
# on this base, and leaves a class archive that shortens every start.
RUN chmod -R a+rX /opt/batsnet /usr/local/bin \
  && useradd --uid 7700 --user-group --home-dir /data --shell /usr/sbin/nologin batsnet \
  && install -d -o batsnet -g batsnet /data /keys/endpoint /keys/relay \
  && jvm="java @/opt/batsnet/jvm.options -cp /opt/batsnet/batsnet.jar" \
  && $jvm -XX:DumpLoadedClassList=/tmp/classes batsnet.internal.cli.Training >/dev/null \
  && $jvm -Xshare:dump -XX:SharedClassListFile=/tmp/classes \
    -XX:SharedArchiveFile=/opt/batsnet/batsnet.jsa >/dev/null \
  && rm /tmp/classes

USER 7700:7700
WORKDIR /data
EXPOSE 7700/udp 7780
HEALTHCHECK --interval=5s --start-period=30s CMD ["batsnet-health"]
ENTRYPOINT ["batsnet"]
CMD ["--help"]
