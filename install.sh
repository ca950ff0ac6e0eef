#!/bin/sh
# Builds Skill Retriever and installs it under $PREFIX (default: ~/.local), or writes packages of it.
set -eu

prefix=${PREFIX:-$HOME/.local}
case $prefix in /*) ;; *) prefix=$PWD/$prefix ;; esac
program=$prefix/lib/skill-retriever
command=$prefix/bin/skill-retriever
checkout=$(cd "$(dirname "$0")" && pwd)

fail() {
  echo "error: $*" >&2
  exit 2
}

quoted() {
  printf "'%s'" "$(printf %s "$1" | sed "s/'/'\\\\''/g")"
}

packages=
case ${1:-} in
  "") ;;
  --package)
    [ $# -eq 2 ] && [ -n "$2" ] || fail "--package takes one folder, as in: ./install.sh --package out"
    case $2 in /*) packages=$2 ;; *) packages=$PWD/$2 ;; esac
    ;;
  --uninstall)
    rm -rf "$program" "$command"
    echo "Removed Skill Retriever from $prefix. Your sources and memory are kept; docs/storage.md says where."
    exit 0
    ;;
  -h | --help)
    echo "usage: [PREFIX=~/.local] ./install.sh [--uninstall]"
    echo "       [RUNTIME_JDK=<folder>] ./install.sh --package <folder>"
    exit 0
    ;;
  *) fail "unknown option $1. There are --package <folder> and --uninstall." ;;
esac

. "$checkout/src/main/sh/locale.sh"
. "$checkout/src/main/sh/java-options.sh"

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || fail "no Java found. Install a JDK 17 or later."
command -v mvn >/dev/null || fail "no Maven found. Install Maven 3.8 or later."
properties=$("$java" -XshowSettings:properties -version 2>&1) || fail "$java does not run. Install a JDK 17 or later."
version=$(echo "$properties" | sed -n 's/^ *java.specification.version = \([0-9]*\).*/\1/p')
[ "${version:-0}" -ge 17 ] || fail "$java is older than Java 17. Set JAVA_HOME to a JDK 17 or later."
jdk=$(echo "$properties" | sed -n 's/^ *java.home = //p')

build() {
  echo "Building; the first run downloads the libraries." >&2
  # An earlier build may have left scripts, libraries and models that are no longer used.
  rm -rf "$checkout/target/dist" "$checkout/target/tokenizer-marker" "$checkout/target/native-markers"
  # Without these, a newer Java warns of what Maven's own libraries do.
  export MAVEN_OPTS="--enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow ${MAVEN_OPTS:-}"
  (cd "$checkout" && mvn --batch-mode --quiet -Dmaven.test.skip=true package "$@") >&2 || fail "the build failed. Maven's messages are above."
}

if [ -n "$packages" ]; then
  runtime_jdk=$(sh "$checkout/src/package/choose-jdk" "$jdk")
  mkdir -p "$packages" && [ -w "$packages" ] || fail "cannot write to $packages. Name a folder of your own."
  build dependency:list@bundled
  exec sh "$checkout/src/package/build" "$runtime_jdk" "$checkout/target/bundled.txt" "$packages"
fi

mkdir -p "$prefix/bin" "$prefix/lib" && [ -w "$prefix/lib" ] || fail "cannot write to $prefix. Set PREFIX to a folder of your own."
build

# The new copy is tried before it takes the place of the old one.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch" "$program.new"' EXIT
rm -rf "$program.new"
mkdir "$program.new"
cp -R "$checkout/target/dist"/* "$checkout/examples" "$checkout/docs" "$program.new"
chmod +x "$program.new/bin/skill-retriever"
echo "$jdk/bin/java" >"$program.new/java-path"

unset SKILL_RETRIEVER_INDEX SKILL_RETRIEVER_MODEL
export SKILL_RETRIEVER_HOME="$scratch/home"
"$program.new/bin/skill-retriever" add "$checkout/examples/catalogue" --name examples >/dev/null || fail "the program does not run here. The reason is above."
rm -rf "$program"
mv "$program.new" "$program"
printf '#!/bin/sh\nexec %s "$@"\n' "$(quoted "$program/bin/skill-retriever")" >"$command"
chmod +x "$command"
sh "$program/bin/archive-classes" "$program/examples" || echo "warning: no class archive was made, so starts will be slower." >&2

query="rename a column in Postgres without downtime"
printf '\nA search of the example catalogue, in a throw-away home:\n\n$ skill-retriever search "%s" --top-k 3\n' "$query"
"$command" search "$query" --top-k 3

echo
echo "Installed $command. Next:"
case :$PATH: in
  *:"$prefix/bin":*) ;;
  *) echo "  export PATH=$(quoted "$prefix/bin"):\$PATH" ;;
esac
cat <<STEPS
  skill-retriever add --discover     # index what your agents already have
  skill-retriever add --popular      # fetch well-known public collections
  skill-retriever setup              # register it with the coding agents that you have
STEPS
