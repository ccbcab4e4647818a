# One image for every service. The arguments choose: "serve rh-housing", "serve gateway", "migrate".
FROM node:24.21.0-bookworm-slim AS build
WORKDIR /src
COPY . .
RUN npm ci --no-audit --no-fund
RUN sh deploy/assemble.sh /app

FROM node:24.21.0-bookworm-slim
# Root owns the files, and nothing is ever written, so the root filesystem can be read-only.
COPY --from=build /app /app
WORKDIR /app
# For a volume of documents, which takes its owner from here.
RUN install -d -o 1000 -g 1000 /documents
# tools/src/stack/footprint.ts explains the last three.
ENV NODE_ENV=production HEARTH_MODE=production HOST=0.0.0.0 PORT=8080 NODE_OPTIONS=--max-semi-space-size=8 MALLOC_MMAP_THRESHOLD_=4194304 MALLOC_TRIM_THRESHOLD_=8388608
USER 1000:1000
EXPOSE 8080
ENTRYPOINT ["node", "dist/node_modules/@hearth/tools/src/main.js"]
CMD ["--help"]
