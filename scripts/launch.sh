# Sourced by the launchers, with $scripts set to this folder. launch CLASSPATH ARGUMENTS... replaces the shell by the JVM.
. "$scripts/jdk.sh"

if [ -n "${TORNADOVM_HOME:-}" ] && [ ! -d "$TORNADOVM_HOME/share/java/tornado" ]; then
  echo "perm2vec: TORNADOVM_HOME=$TORNADOVM_HOME is not a TornadoVM SDK; correct it or unset it" >&2
  exit 2
fi

# TornadoVM's flags slow every start, so only commands that can use it get them.
needs_tornado() {
  [ -n "${TORNADOVM_HOME:-}" ] && [[ " $* " =~ ^\ (verify|bench|devices)\ |--scorer[\ =]tornado ]]
}

launch() {
  local classpath=$1 flags=("@$scripts/jvm.options") extra
  shift
  if needs_tornado "$@"; then
    if [ ! -f "$TORNADOVM_HOME/tornado-argfile" ]; then
      echo "perm2vec: $TORNADOVM_HOME has no tornado-argfile; run 'tornado --devices' once to make it" >&2
      exit 2
    fi
    flags+=("@$TORNADOVM_HOME/tornado-argfile")
  else
    flags+=(-XX:+UseSerialGC)
  fi
  if [ -t 2 ]; then flags+=(-Dperm2vec.terminal=true); fi
  read -r -a extra <<<"${PERM2VEC_JAVA_OPTS:-}"
  # ND4J's OpenMP threads spin, and on cores that are also labelling words they make training several times slower.
  export OMP_NUM_THREADS=${OMP_NUM_THREADS:-1}
  exec "$JAVA_HOME/bin/java" "${flags[@]}" ${extra[@]+"${extra[@]}"} -cp "$classpath" org.perm2vec.internal.cli.Main "$@"
}
