# Sourced before Java starts: sets a UTF-8 locale that this machine has.
# Java decodes file names and arguments by the locale, and knows only ASCII if any one category of it is
# not installed. So the user's is never relied on. This also keeps the messages of git and the system,
# which the program reads, in English.
if [ -d /usr/lib/locale/C.utf8 ] || [ -d /usr/lib/locale/C.UTF-8 ]; then
  utf8=C.UTF-8
elif [ -d /System/Library/CoreServices ]; then
  utf8=en_US.UTF-8 # Every macOS has this one; older ones lack C.UTF-8.
else
  utf8=
  for installed in $(LC_ALL=C locale -a 2>/dev/null); do
    case $installed in
      C.[Uu][Tt][Ff]*8 | en_US.[Uu][Tt][Ff]*8) utf8=$installed && break ;;
      *.[Uu][Tt][Ff]*8) utf8=${utf8:-$installed} ;;
    esac
  done
fi
export LC_ALL="${utf8:-C.UTF-8}"
unset LANGUAGE
