# Sourced by launch.sh. The TornadoVM scorer is compiled against the user's own SDK on first use, into the cache.
tornado_version=5.2.0-jdk25

# Fills a new folder with the scorer's classes and the SDK's flags. If it cannot, it prints why and fails.
build_tornado() {
  local folder=$1 api=$2 classpath=$3 sources=$scripts/tornado text
  [ -d "$sources" ] || sources=$scripts/../src/tornado/java/org/perm2vec/internal/backend/tornado
  if [ ! -x "$JAVA_HOME/bin/javac" ]; then
    echo "the scorer is compiled on first use, and $JAVA_HOME has no javac; set JAVA_HOME to a full JDK"
    return 1
  fi
  # The template holds for an SDK that was never started, or has moved.
  if ! text=$(cat "$TORNADOVM_HOME/tornado-argfile.template" 2>/dev/null || cat "$TORNADOVM_HOME/tornado-argfile" 2>/dev/null); then
    echo "$TORNADOVM_HOME has no tornado-argfile; run 'tornado --devices' once to make it"
    return 1
  fi
  text=${text//'${TORNADOVM_HOME}'/"\"$TORNADOVM_HOME\""}
  # With the working folder on the module path, any stray jar there would stop the JVM.
  printf '%s\n' "${text//--module-path .:/--module-path }" >"$folder/argfile"
  if ! text=$("$JAVA_HOME/bin/java" "@$folder/argfile" -Xlog:disable --list-modules 2>&1); then
    echo "Java does not start with the flags of $TORNADOVM_HOME: $(grep -Ev '^WARNING|VM warning|^Error occurred' <<<"$text" | head -n 2 | tr '\n' ' ')"
    return 1
  fi
  # TornadoVM reads a kernel's local variables from its debugging information.
  if ! text=$("$JAVA_HOME/bin/javac" -g -proc:none -nowarn -cp "$api:$classpath" -d "$folder" "$sources"/*.java 2>&1); then
    echo "the scorer does not compile against $TORNADOVM_HOME: $(grep -m 1 'error' <<<"$text")"
    return 1
  fi
}

# tornado_folder JAR CLASSPATH prints the folder that build_tornado filled, or prints why there is none and fails.
tornado_folder() {
  local jars=$TORNADOVM_HOME/share/java/tornado folder fresh
  local api=$jars/tornado-api-$tornado_version.jar
  if [ ! -d "$jars" ]; then
    echo "TORNADOVM_HOME=$TORNADOVM_HOME is not a TornadoVM SDK; correct it or unset it"
    return 1
  elif [ ! -f "$api" ]; then
    echo "TORNADOVM_HOME=$TORNADOVM_HOME is another version of TornadoVM; install $tornado_version"
    return 1
  fi
  folder=$cache/tornado-$({ echo "$TORNADOVM_HOME $JAVA_HOME"; cat "$1" "$api" "$TORNADOVM_HOME"/tornado-argfile* 2>/dev/null; } | cksum | tr ' ' -)
  if [ ! -d "$folder/ready" ]; then
    if ! mkdir -p "$folder" 2>/dev/null || ! fresh=$(mktemp -d "$folder/new.XXXXXX" 2>/dev/null); then
      echo "the scorer cannot be compiled into $cache; set PERM2VEC_CACHE to a writable folder"
      return 1
    fi
    mkdir "$fresh/ready"
    build_tornado "$fresh/ready" "$api" "$1:$2" || { rm -rf "$fresh"; return 1; }
    # Of jobs that start together, the first one's copy stays.
    mv "$fresh/ready" "$folder/" 2>/dev/null || true
    rm -rf "$fresh"
  fi
  echo "$folder/ready"
}
