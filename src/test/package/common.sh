# Sourced by the tests of the packages.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
checkout=${here%/src/test/package}

fail() {
  echo "FAILED: $*" >&2
  exit 1
}
trap '((BASH_SUBSHELL)) || fail "line $LINENO of ${BASH_SOURCE[0]##*/}: $BASH_COMMAND"' ERR
set -E

# usage: exits <code> <text> <command...>
# The command must exit with this code, and print this text on stdout or stderr.
exits() {
  local code=$1 text=$2 said got=0
  shift 2
  said=$("$@" 2>&1) || got=$?
  [[ $got == "$code" && $said == *"$text"* ]] || fail "$* should exit $code and say '$text', but exits $got and says: $said"
}
says() { exits 0 "$@"; }

# Sets $archive, $main_tarball, $platform_tarball, $version and $platform for the packages in a folder.
find_packages() {
  archive=$(echo "$1"/skill-retriever-*.tar.gz)
  [[ $archive =~ /skill-retriever-([^/]+)-([a-z]+-[a-z0-9]+)\.tar\.gz$ ]] || fail "$1 holds no package"
  version=${BASH_REMATCH[1]} platform=${BASH_REMATCH[2]}
  main_tarball=$1/skill-retriever-$version.tgz
  platform_tarball=$1/skill-retriever-$platform-$version.tgz
}
