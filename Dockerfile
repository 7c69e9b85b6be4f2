# A qratchet worker. It needs TEMPORAL_ADDRESS and DATABASE_URL.
FROM node:24.24.0-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm pack --pack-destination /tmp

FROM node:24.24.0-bookworm-slim
# Temporal's native client takes its TLS roots from the system.
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates && rm -rf /var/lib/apt/lists/*
COPY --from=build /tmp/qratchet-*.tgz /tmp/
RUN npm install --global --ignore-scripts /tmp/qratchet-*.tgz && npm cache clean --force
USER node
ENTRYPOINT ["qratchet"]
CMD ["worker"]
