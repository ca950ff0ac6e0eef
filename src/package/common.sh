# Sourced by the packaging scripts.
set -eu
here=$(cd "${0%/*}" && pwd)
checkout=${here%/src/package}

fail() {
  echo "error: $*" >&2
  exit 2
}

# Prints the sums of the named files, as `sha256sum -c` reads them.
sums() {
  if command -v sha256sum >/dev/null; then sha256sum "$@"; else shasum -a 256 "$@"; fi
}

# usage: pack <archive> <parent> <folder>
# The builder's name and umask stay out of it.
pack() {
  chmod -R u+w,a+rX,go-w "$2/$3"
  case $(tar --version) in
    *GNU*) owner="--owner=0 --group=0 --numeric-owner --sort=name" ;;
    *) owner="--uid 0 --gid 0 --numeric-owner --no-xattrs" ;;
  esac
  # shellcheck disable=SC2086 # The options are meant to split.
  COPYFILE_DISABLE=1 tar $owner -czf "$1" -C "$2" "$3"
}
