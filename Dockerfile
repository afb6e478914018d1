# One image per service:
#   docker build --build-arg SERVICE=gitlab --tag leadline-gitlab .
#   docker build --build-arg SERVICE=gitextractor --build-arg RUNTIME=with-git --tag leadline-gitextractor .
ARG NODE_IMAGE=node:24-bookworm-slim

# The same for every service, so it is built once.
FROM ${NODE_IMAGE} AS build
WORKDIR /source
COPY .npmrc package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

FROM build AS pruned
ARG SERVICE
RUN npm run build:service -- "${SERVICE}" /pruned

FROM ${NODE_IMAGE} AS service
# Not a stage for each value, since buildah 1.28 cannot follow an argument from FROM to a stage.
ARG RUNTIME=plain
# Node brings its own certificate authorities; git needs the system's.
RUN case "${RUNTIME}" in \
    plain) packages='tini' ;; \
    with-git) packages='tini ca-certificates git openssh-client' ;; \
    *) echo "RUNTIME must be plain or with-git, not ${RUNTIME}" >&2; exit 1 ;; \
  esac \
  && apt-get update \
  && apt-get install --yes --no-install-recommends ${packages} \
  && rm -rf /var/lib/apt/lists/* \
  && install --directory --owner=node --group=node /var/lib/leadline
ENV NODE_ENV=production HOST=0.0.0.0 LEADLINE_PROBE_PORT=9090 LEADLINE_HOME=/var/lib/leadline
WORKDIR /app
COPY --from=pruned /pruned ./
# The user "node", by number, so that an orchestrator can tell that it is not root.
USER 1000:1000
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m CMD ["node", "health-check.js"]
# It passes signals on, and reaps the children that git leaves behind.
ENTRYPOINT ["tini", "--"]
CMD ["node", "."]
