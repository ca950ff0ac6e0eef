#!/bin/sh
# A real OpenSearch cluster on loopback, from Maven Central. It has no authentication: use it for trials only.
#   cluster.sh start [nodes]   starts an empty one, and prints its URL last
#   cluster.sh kill <node>     ends one node abruptly
#   cluster.sh stop            ends it, and deletes its data
# CLUSTER_VERSION      2.19.1, or a 3.x such as 3.5.0
# CLUSTER_JAVA_HOME    the Java of the nodes, if not JAVA_HOME's; 3.x needs 21 or later
# CLUSTER_MAX_REQUEST  the largest request that a node takes: 10mb, as on a small managed domain
set -eu

version=${CLUSTER_VERSION:-2.19.1}
work=${CLUSTER_DIR:-/tmp/skill-retriever-opensearch-$(id -u)}
home=$work/opensearch-$version
java_home=${CLUSTER_JAVA_HOME:-${JAVA_HOME:-}}
java=${java_home:+$java_home/bin/}java

fail() {
  echo "error: $*" >&2
  exit 2
}

# Even a quiet Maven prints colour codes and no line end, which would run into the URL.
fetch() {
  mvn --batch-mode --quiet org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
    -Dartifact="$1" -DoutputDirectory="$2" >"$work/fetch.log" 2>&1 || fail "$1 could not be fetched. See $work/fetch.log."
}

unzip_into() {
  mkdir -p "$2"
  (cd "$2" && "${JAVA_HOME:+$JAVA_HOME/bin/}jar" xf "$1")
}

assemble() {
  echo "Fetching OpenSearch $version." >&2
  rm -rf "$home"
  fetch "org.opensearch.distribution.integ-test-zip:opensearch:$version:zip" "$work/zips"
  fetch "org.opensearch.plugin:opensearch-knn:$version.0:zip" "$work/zips"
  unzip_into "$work/zips/opensearch-$version.zip" "$work"
  unzip_into "$work/zips/opensearch-knn-$version.0.zip" "$home/plugins/opensearch-knn"
  rm -rf "$work/zips"
  [ -d "$home/modules/lang-painless" ] || add_painless
  chmod -R a+rX "$home"
  touch "$home/assembled"
}

# The k-NN plugin extends Painless, which this distribution lacks in 2.19.
add_painless() {
  painless=$home/modules/lang-painless
  for artifact in "org.opensearch.plugin:lang-painless:$version" "org.opensearch.plugin:opensearch-scripting-painless-spi:$version" \
    org.antlr:antlr4-runtime:4.11.1 org.ow2.asm:asm:9.7 org.ow2.asm:asm-commons:9.7 org.ow2.asm:asm-tree:9.7 \
    org.ow2.asm:asm-util:9.7 org.ow2.asm:asm-analysis:9.7; do
    fetch "$artifact" "$painless"
  done
  printf '%s\n' name=lang-painless description=Painless "version=$version" "opensearch.version=$version" java.version=11 \
    classname=org.opensearch.painless.PainlessPlugin >"$painless/plugin-descriptor.properties"
  printf '%s\n' 'grant {' '  permission java.lang.RuntimePermission "createClassLoader";' \
    '  permission java.lang.RuntimePermission "getClassLoader";' '};' >"$painless/plugin-security.policy"
}

require_java() {
  have=$("$java" -XshowSettings:properties -version 2>&1 | sed -n 's/.*java.specification.version = //p')
  case $version in
    2.*) ;;
    *) [ "${have%%.*}" -ge 21 ] 2>/dev/null || fail "OpenSearch $version needs Java 21 or later. Set CLUSTER_JAVA_HOME to one." ;;
  esac
}

# Waits for a node to write down one of its addresses.
address() {
  for _ in $(seq 240); do
    if [ -s "$work/node-$1/logs/$2.ports" ]; then
      head -n 1 "$work/node-$1/logs/$2.ports"
      return
    fi
    kill -0 "$(cat "$work/node-$1.pid")" 2>/dev/null || break
    sleep 0.5
  done
  fail "node $1 did not start. See $work/node-$1.log."
}

start_node() {
  node=$work/node-$1
  mkdir -p "$node/logs" "$node/data" "$node/tmp"
  cp -R "$home/config" "$node/config"
  cat >"$node/config/opensearch.yml" <<SETTINGS
cluster.name: skill-retriever-$$
node.name: node-$1
node.portsfile: true
network.host: 127.0.0.1
http.port: 19200-19299
http.max_content_length: ${CLUSTER_MAX_REQUEST:-10mb}
transport.port: 19300-19399
path.data: $node/data
path.logs: $node/logs
discovery.seed_hosts: [$2]
cluster.initial_cluster_manager_nodes: [node-1]
cluster.routing.allocation.disk.threshold_enabled: false
SETTINGS
  user=
  if [ "$(id -u)" = 0 ]; then # OpenSearch refuses to run as root.
    chown -R 65534:65534 "$node"
    user="setpriv --reuid=65534 --regid=65534 --clear-groups"
  fi
  case $version in # An agent has taken the place of Java's security manager.
    2.*) set -- -Djava.security.manager=allow -Djava.locale.providers=SPI,COMPAT ;;
    *) set -- -javaagent:"$home/agent/opensearch-agent.jar" --add-modules=jdk.incubator.vector --enable-native-access=ALL-UNNAMED ;;
  esac
  # shellcheck disable=SC2086 # The words are meant to split.
  nohup $user "$java" -Xms768m -Xmx768m "$@" -Djava.io.tmpdir="$node/tmp" \
    -Dlog4j2.disable.jmx=true -Dio.netty.noUnsafe=true \
    -Dopensearch.path.home="$home" -Dopensearch.path.conf="$node/config" -Dopensearch.distribution.type=zip \
    -cp "$home/lib/*" org.opensearch.bootstrap.OpenSearch </dev/null >"$node.log" 2>&1 &
  echo $! >"$node.pid"
}

end_node() {
  pid=$(cat "$1")
  # The number may have gone to another process since.
  if ps -o args= -ww -p "$pid" | grep -qF -- "${1%.pid}/config"; then
    kill -9 "$pid"
    while ps -o stat= -p "$pid" | grep -qv Z; do sleep 0.1; done
  fi
}

stop() {
  for file in "$work"/node-*.pid; do
    [ ! -f "$file" ] || end_node "$file"
  done
  rm -rf "$work"/node-*
}

mkdir -p "$work"
[ -O "$work" ] || fail "$work belongs to someone else. Set CLUSTER_DIR to a folder of your own."
chmod a+rx "$work"
cd "$work"
case ${1:-} in
  start)
    require_java
    stop
    [ -f "$home/assembled" ] || assemble
    start_node 1 ""
    seed=$(address 1 transport)
    for n in $(seq 2 "${2:-1}"); do start_node "$n" "\"$seed\""; done
    hosts=
    for n in $(seq "${2:-1}"); do hosts=${hosts:+$hosts,}$(address "$n" http); done
    curl --silent --fail --noproxy '*' --retry 5 --output /dev/null \
      "http://${hosts%%,*}/_cluster/health?wait_for_nodes=${2:-1}&wait_for_status=green&timeout=60s" ||
      fail "the nodes did not form a cluster. See $work/node-1.log."
    echo "http://$hosts"
    ;;
  kill) end_node "$work/node-${2:?name a node}.pid" ;;
  stop) stop ;;
  *) fail "usage: cluster.sh start [nodes] | kill <node> | stop" ;;
esac
