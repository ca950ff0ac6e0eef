# Sourced by the launcher: runs the program in $dist with the launcher's arguments, and does not return.

# Exit 2 from a prompt hook would erase the user's prompt, so whatever fails, it exits 0.
start=exec
failure=2
if [ "${1:-}" = hook ]; then
  start=
  failure=0
fi

# Hosts pass few variables, so the Java that install.sh found comes first.
java=
[ -r "$dist/java-path" ] && read -r java <"$dist/java-path"
[ -x "$java" ] || java=${JAVA_HOME:+$JAVA_HOME/bin/}java
if ! command -v "$java" >/dev/null 2>&1; then
  echo "error: no Java found. Install a JDK 17 or later, and run install.sh again." >&2
  exit $failure
fi

. "$dist/bin/locale.sh"

terminal=false
[ -t 2 ] && terminal=true

# A server keeps its heap and its C arenas small. docs/performance.md has the reasons for the other flags.
heap=
[ "${1:-}" = serve ] && heap="-Xms40m -Xmn24m -XX:MinHeapFreeRatio=20 -XX:MaxHeapFreeRatio=40"
export MALLOC_ARENA_MAX=2

# An archive from another Java, or none, only makes the start slower.
archive=
[ -r "$dist/classes.jsa" ] && archive=-XX:SharedArchiveFile=$dist/classes.jsa

collector=-XX:+UseSerialGC
. "$dist/bin/java-options.sh"

# A newer Java warns of native code that was not allowed, and Lucene logs which of its features it uses.
# archive-classes must allow the same.
set -f
# shellcheck disable=SC2086 # The options are meant to split.
$start "$java" -Xlog:disable -XX:+DisplayVMOutputToStderr \
  $heap ${archive:+"$archive"} $collector -XX:TieredStopAtLevel=1 -XX:-UsePerfData \
  --enable-native-access=ALL-UNNAMED -Djava.util.logging.config.file=/dev/null -Dfile.encoding=UTF-8 \
  -Dskillretriever.dist="$dist" -Dskillretriever.terminal=$terminal \
  ${SKILL_RETRIEVER_JAVA_OPTS:-} -cp "$dist/lib/*" dev.skillretriever.cli.Main "$@"
exit 0
