# Sourced by the launchers, with $scripts set to this folder. launch JAR CLASSPATH ARGUMENTS... replaces the shell by the JVM.
main=org.perm2vec.internal.cli.Main
cache=${PERM2VEC_CACHE:-${XDG_CACHE_HOME:-${HOME:-.}/.cache}/perm2vec}

# TornadoVM's flags slow every start, so only commands that can use it get them.
needs_tornado() {
  [ -n "${TORNADOVM_HOME:-}" ] && [[ " $* " =~ ^\ (verify|bench|devices)\ |--scorer[\ =]tornado ]]
}

# A release's wheel carries a Java runtime, which comes first. Only TornadoVM needs a whole JDK, and so looks for one.
if [ -d "$scripts/runtime" ]; then
  spare_jdk=$scripts/runtime
  needs_tornado "$@" || JAVA_HOME=$spare_jdk
fi
. "$scripts/jdk.sh"

# A class-data archive halves the start-up time. It lies beside the jar, or with PERM2VEC_READ_ONLY in the cache, and
# records the classes of one small decode.
make_archive() {
  local archive=$1
  shift
  printf -- '-1%s\n' "$(printf ' 2%.0s' {1..30})" |
    "$JAVA_HOME/bin/java" "$@" "-XX:ArchiveClassesAtExit=$archive.$$" $main decode --code bch:31,16 --select gps \
      --backend cpu --in - --out - >/dev/null 2>&1 || : >"$archive.$$"
  mv -f "$archive.$$" "$archive"
}

# The width of the terminal that stdin is.
columns() {
  local size
  size=$(stty size 2>/dev/null) || true
  [[ $size =~ \ ([1-9][0-9]*)$ ]] && echo "${BASH_REMATCH[1]}" || echo 80
}

launch() {
  local jar=$1 libraries=$2 archive=${1%.jar}.jsa extra sdk=""
  # The JVM's own log would otherwise go to stdout, which belongs to the results.
  local flags=("@$scripts/jvm.options" -Xlog:disable -Xlog:all=error:stderr -Xlog:cds=off:stderr -Xlog:aot=off:stderr)
  shift 2
  # The Python package starts a JVM of its own from these.
  if [ "$*" = --print-java ]; then printf '%s\n' "$JAVA_HOME" "$scripts/jvm.options" "$jar:$libraries"; exit; fi
  if [ -n "${PERM2VEC_READ_ONLY:-}" ]; then
    mkdir -p "$cache" 2>/dev/null || true
    archive=$cache/classes-$(cksum <<<"$jar" | tr ' ' -).jsa
  fi
  if needs_tornado "$@"; then
    . "$scripts/tornado.sh"
    # A fault of the SDK breaks its scorer alone, which then gives this reason.
    sdk=$(tornado_folder "$jar" "$libraries") || { flags+=("-Dperm2vec.tornado.fault=$sdk"); sdk=""; }
  fi
  if [ -n "$sdk" ]; then
    flags+=("@$sdk/argfile" -cp "$jar:$sdk:$libraries")
  else
    flags+=(-XX:+UseSerialGC -cp "$jar:$libraries")
    if [ ! "$archive" -nt "$jar" ] && [ -w "$(dirname "$archive")" ]; then make_archive "$archive" "${flags[@]}"; fi
    if [ -s "$archive" ] && [ -r "$archive" ]; then flags+=("-XX:SharedArchiveFile=$archive"); fi
  fi
  if [ -t 1 ]; then { flags+=("-Dperm2vec.stdout.columns=$(columns <&3)"); } 3<&1; fi
  if [ -t 2 ]; then flags+=("-Dperm2vec.stderr.columns=$(columns <&2)"); fi
  read -r -a extra <<<"${PERM2VEC_JAVA_OPTS:-}"
  # ND4J's OpenMP threads spin, and on cores that are also labelling words they make training several times slower.
  export OMP_NUM_THREADS=${OMP_NUM_THREADS:-1}
  exec "$JAVA_HOME/bin/java" "${flags[@]}" ${extra[@]+"${extra[@]}"} $main "$@"
}
