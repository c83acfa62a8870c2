# From the root of a checkout:
#
#   npm pack && docker build --file deploy/Dockerfile --tag netverdict .

FROM node:22-bookworm-slim AS install
RUN apt-get update \
 && apt-get install --yes --no-install-recommends g++ libpcap-dev make python3
COPY netverdict-*.tgz /tmp/netverdict.tgz
RUN npm install --global --prefix /opt/netverdict /tmp/netverdict.tgz

FROM node:22-bookworm-slim
# util-linux has setpriv. redis-server lets "netverdict up" run in this image alone.
RUN apt-get update \
 && apt-get install --yes --no-install-recommends libpcap0.8 redis-server util-linux \
 && rm -rf /var/lib/apt/lists/* \
 && install --directory --owner node --group node --mode 0700 /data
COPY --from=install /opt/netverdict /opt/netverdict
COPY deploy/entrypoint.sh /usr/local/bin/entrypoint.sh
ENV PATH=/opt/netverdict/bin:$PATH
WORKDIR /data
VOLUME /data
EXPOSE 7380
ENTRYPOINT ["entrypoint.sh", "netverdict"]
CMD ["--help"]
