# Sourced by the launcher: lets the prompt hook ask a running server, so that no Java has to start.
# The other end is hook/HookPipe.java, which describes what is sent.

# The home is found as in io/Environment.java.
case ${SKILL_RETRIEVER_HOME:-} in
  *[![:space:]]*) pipes=$SKILL_RETRIEVER_HOME ;;
  *)
    pipes=${HOME:-}/.local/share
    [ -d /System/Library/CoreServices ] && pipes="${HOME:-}/Library/Application Support"
    pipes=${XDG_DATA_HOME:-$pipes}/skill-retriever
    ;;
esac
case $pipes in
  /*) ;;
  \~/*) pipes=${HOME:-}/${pipes#??} ;;
  *) pipes=$PWD/$pipes ;;
esac
pipes=$pipes/hooks

# Seconds for a server to take a call, and then to answer it.
take_within=0.3
answer_within=1.5

# Whoever else owned the folder could read prompts, and answer them.
# shellcheck disable=SC3067 # Every sh in use has -O.
folder_is_ours() { [ -d "$pipes" ] && [ ! -h "$pipes" ] && [ -O "$pipes" ]; }

# Makes this server's pipe and holds it open, so that a call can wait in it while Java starts.
open_pipe() {
  [ -d "$pipes" ] || command -p mkdir -m 700 "$pipes"
  if folder_is_ours && { [ -p "$pipes/server-$$" ] || command -p mkfifo -m 600 "$pipes/server-$$"; }; then
    command exec 9<>"$pipes/server-$$" && export SKILL_RETRIEVER_PIPE="$pipes/server-$$"
  fi
}

has_server() {
  set -- "$pipes"/server-*
  [ -p "$1" ] && folder_is_ours
}

# Tells the server behind the pipe $1 of the call. Fails at once if no process has that pipe open.
ring() {
  [ -p "$1" ] && command exec 5<>"$1" 6>"$1" 5<&- && printf '%s\0' "${call##*/}" >&6
}

# Prints a server's answer to $event. It starts no process, so none is left when it is killed.
converse() {
  trap '' PIPE
  exec 3<>"$call.in" 4<>"$call.out"
  heard=
  for server in "$pipes"/server-*; do
    ring "$server" && heard=1
  done
  [ -n "$heard" ] && cd -P . || return
  printf '%s\0' "$PWD" "HOME=${HOME:-}" "CLAUDE_PROJECT_DIR=${CLAUDE_PROJECT_DIR:-}" \
    "SKILL_RETRIEVER_INDEX=${SKILL_RETRIEVER_INDEX:-}" "SKILL_RETRIEVER_MODEL=${SKILL_RETRIEVER_MODEL:-}" \
    "SKILL_RETRIEVER_STACK=${SKILL_RETRIEVER_STACK:-}" "" "$event" >&3
  answer=
  while IFS= read -r line <&4; do
    case $line in
      +*) answer="$answer${line#+}
" ;;
      answered) trap '' TERM && printf %s "$answer" && return ;;
      *) break ;;
    esac
  done
  return 1
}

# Kills the process $1 once its time is up. A server takes a call by removing the call's first pipe.
watch() {
  trap 'kill $!; exit' TERM
  PATH=/usr/bin:/bin:$PATH
  sleep $take_within &
  wait $!
  if [ ! -p "$call.in" ]; then
    sleep $answer_within &
    wait $!
  fi
  kill "$1"
}

# Prints the answer to $event, or fails and prints nothing.
ask_server() {
  call=$pipes/call-$$
  command -p mkfifo -m 600 "$call.in" "$call.out" || return
  converse &
  asker=$!
  watch $asker >/dev/null &
  watcher=$!
  wait $asker
  answered=$?
  kill $watcher
  command -p rm -f "$call.in" "$call.out"
  return $answered
}
