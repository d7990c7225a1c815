# docker build -t ringsynth -t ringsynth:0.2.0 .
# docker run -p 127.0.0.1:50051:50051 -v ringsynth:/var/cache/ringsynth ringsynth --allow-insecure
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY deploy/setup.sh deploy/
COPY deploy/packages deploy/packages
RUN deploy/setup.sh build deb
COPY . .
RUN deploy/build.sh package

FROM ${BASE}
COPY --from=build /src/build/ringsynth_*.deb /tmp/
RUN apt-get update -qq \
 && apt-get install -y -qq --no-install-recommends /tmp/ringsynth_*.deb \
 && rm -rf /tmp/*.deb /var/lib/apt/lists/* /var/cache/apt/archives/*.deb \
 && useradd --uid 10001 --user-group --no-create-home ringsynth \
 && install -d -o ringsynth -g ringsynth /var/cache/ringsynth
USER 10001:10001
# The server will not start on this address without TLS and client authentication,
# or --allow-insecure.
ENV RINGSYNTH_LISTEN=0.0.0.0:50051 \
    RINGSYNTH_HEALTH_LISTEN=127.0.0.1:50052 \
    RINGSYNTH_CACHE_DIR=/var/cache/ringsynth
EXPOSE 50051
HEALTHCHECK --start-period=5m CMD ["ringsynth", "health", "--server", "127.0.0.1:50052"]
ENTRYPOINT ["ringsynthd"]
