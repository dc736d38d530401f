# brain serve, with its state in the volume /data.
FROM oven/bun:1.5.0 AS build
WORKDIR /source
COPY package.json bun.lock bunfig.toml ./
RUN bun install --frozen-lockfile
COPY . .
RUN bun scripts/build.ts

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /data brain \
    && install -d -o brain -m 700 /data
COPY --from=build /source/dist/brain /usr/local/bin/brain
USER brain
ENV BRAIN_HOME=/data
VOLUME /data
EXPOSE 7420
HEALTHCHECK CMD ["curl", "--fail", "--silent", "http://127.0.0.1:7420/healthz"]
ENTRYPOINT ["brain"]
CMD ["serve", "--host", "0.0.0.0", "--port", "7420"]
