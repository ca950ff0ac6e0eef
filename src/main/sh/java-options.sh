# Sourced before Java starts: fits our options to those in the environment, and starts no process.
# Each of $collector, $heap and $archive is given up if the user's options could clash with it. Those
# stay in their variables, where they may hold passwords, less the few that the program cannot run with.

chosen= modules_follow=

# Whether to pass on the option $1.
admits() {
  # A package's runtime has no modules but the program's.
  [ -z "$modules_follow" ] || { modules_follow= && return 1; }
  case ${packaged:+$1} in
    --add-modules) modules_follow=1 && return 1 ;;
    -javaagent:* | -agentlib:* | -Xrunjdwp:* | --add-modules=* | -Dcom.sun.management* | -XX:StartFlightRecording* | -Djava.security.manager*) return 1 ;;
  esac
  case $1 in
    # Leaving out a part of a quoted value would leave its quote open.
    *\"* | *\'*) case $1 in @* | -XX:*) collector= heap= archive= ;; esac ;;

    # The JVM refuses two collectors.
    -XX:+UseSerialGC | -XX:+UseParallelGC | -XX:+UseG1GC | -XX:+UseZGC | -XX:+UseShenandoahGC | -XX:+UseEpsilonGC)
      [ -z "$chosen" ] || return 1
      chosen=$1 collector= heap=
      ;;
    # A file of options may hold anything.
    @* | -XX:Flags=* | -XX:VMOptionsFile=* | -XX:+AggressiveHeap) collector= heap= archive= ;;

    # These limits leave room for our first heap.
    -Xmx*[gG] | -Xmx[1-9][0-9][0-9]*[mM]) ;;
    -Xm[nsx]* | -XX:*HeapSize=* | -XX:*NewSize=* | -XX:*HeapFreeRatio=* | -XX:*RAM*=*) heap= ;;

    # Our archive suits only some options, which must not become a reason to refuse the start.
    -Xshare:on | -XX:+RequireSharedSpaces) return 1 ;;
    -XX:*Archive* | -XX:AOT*) archive= ;;

    # These write to stdout, which is for results and the protocol.
    -Xlog:*:stdout | -Xlog:*:stdout:* | -Xlog::* | -Xlog:help) return 1 ;;
    -Xlog:*:[!:]*)
      log=${1#-Xlog:*:}
      [ -n "${log%%:*}" ] || return 1
      ;;
    -Xlog* | -verbose* | -XX:+PrintGC* | -XX:+PrintVMOptions | -XX:+DisplayVMOutputToStdout | --show-version | --show-module-resolution) return 1 ;;
    -agentlib:jdwp=*quiet=y* | -Xrunjdwp:*quiet=y*) ;;
    -agentlib:jdwp=* | -Xrunjdwp:*) return 1 ;;

    -Dfile.encoding=* | -Dsun.jnu.encoding=*) return 1 ;;
  esac
}

# Sets the variable named $1, whose value is $2, to the options that are admitted.
sift() {
  kept= dropped=
  for option in $2; do
    case $option in
      \"*\" | \'*\') bare=${option#?} && bare=${bare%?} ;;
      *) bare=$option ;;
    esac
    if admits "$bare"; then kept="${kept:+$kept }$option"; else dropped=1; fi
  done
  if [ -z "$kept" ]; then
    unset "$1"
  elif [ -n "$dropped" ]; then
    export "$1=$kept"
  fi
}

# The first to name a collector has its way.
set -f
sift SKILL_RETRIEVER_JAVA_OPTS "${SKILL_RETRIEVER_JAVA_OPTS:-}"
sift _JAVA_OPTIONS "${_JAVA_OPTIONS:-}"
sift JDK_JAVA_OPTIONS "${JDK_JAVA_OPTIONS:-}"
sift JAVA_TOOL_OPTIONS "${JAVA_TOOL_OPTIONS:-}"
set +f
