# Sourced in new mount and network namespaces, with a folder of packages and an empty one as arguments.
# Hides every JDK, and leaves a user with an empty home and a few tools.
find_packages "$1"
work=$2
ip link set lo up
for folder in /usr/lib/jvm /etc/java-* /etc/ssl/certs/java; do
  [ ! -d "$folder" ] || mount -t tmpfs none "$folder"
done
mkdir "$work/tools" "$work/it's home" "$work/project"
for tool in sh env node npm npx cat chmod cp diff find git grep gzip ln ls mkdir mount mv rm sed seq setarch script sleep tar; do
  ln -s "$(command -v $tool)" "$work/tools"
done
for variable in $(compgen -e); do unset "$variable"; done
export PATH=$work/tools HOME="$work/it's home" JAVA_HOME=$work/no-java
cd "$work/project"

examples=$checkout/examples
task="rename a column in Postgres without downtime"
program=$HOME/.local/share/skill-retriever/program

# usage: main_job <command...>
main_job() {
  rm -rf "$HOME/.local" "$HOME/.gemini" .claude skill-retriever.lock.json
  says "skill-retriever $version" "$@" --version
  says "12 components" "$@" add "$examples/catalogue" --name examples
  says safe-migrations "$@" search "$task"
  exits 2 "error: " "$@" no-such-command
  for session in "$examples"/session*.jsonl; do
    "$@" serve <"$session" >"$work/out" 2>"$work/err"
    grep -q safe-migrations "$work/out"
    diff /dev/null <(grep -v '^{"jsonrpc"' "$work/out"; cat "$work/err")
  done
  says safe-migrations "$@" hook <<<"{\"prompt\": \"$task\"}"
  "$@" install safe-migrations --host claude-code --scope project --yes >/dev/null
  test -f .claude/skills/safe-migrations/SKILL.md
  # The hook does not suggest what is installed.
  "$@" uninstall safe-migrations --host claude-code --scope project --yes >/dev/null
  says "Would copy" "$@" setup gemini --hook --dry-run
  test ! -e "$program"
  says "Copied" "$@" setup gemini --hook
  says "ok       program" "$@" doctor
}

# Prints a value of the settings that setup wrote.
setting() { node -p "require(process.argv[1]).$1" "$HOME/.gemini/settings.json"; }

# Starts the entries as a host would, with nothing on the PATH.
entries_work() {
  diff /dev/null <(grep JAVA_HOME "$HOME/.gemini/settings.json")
  local bare=(env -i HOME="$HOME" PATH=/nonexistent)
  says safe-migrations "${bare[@]}" "$(setting 'mcpServers["skill-retriever"].command')" serve <"$examples/session.jsonl"
  says safe-migrations "${bare[@]}" /bin/sh -c "$(setting 'hooks.BeforeAgent[0].hooks[0].command')" <<<"{\"prompt\": \"$task\"}"
}

# usage: start_server <command...>
# Sets $server to its process id, once it answers.
start_server() {
  coproc SERVER { exec "$@" serve; }
  server=$SERVER_PID
  ask 1p protocolVersion
}

# usage: ask <lines of the example session, for sed> <text of the answer>
ask() {
  local answer
  sed -n "$1" "$examples/session.jsonl" >"$work/request"
  printf '%s\n' "$(<"$work/request")" >&"${SERVER[1]}"
  read -r answer <&"${SERVER[0]}"
  [[ $answer == *"$2"* ]] || fail "the server answers $answer"
}

# usage: uses_archive <command...>
uses_archive() {
  says "cli.Main source: shared objects file" env SKILL_RETRIEVER_JAVA_OPTS=-Xlog:class+load:stderr "$@" --version
}
