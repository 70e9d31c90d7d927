# Sourced by the other scripts: sets JAVA_HOME to a JDK 25 or later. The default java may be older.

is_jdk25() {
  [ -x "$1/bin/java" ] && [ -f "$1/release" ] || return 1
  local major
  major=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release")
  [ "${major:-0}" -ge 25 ]
}

find_jdk() {
  local on_path="" home
  if command -v java >/dev/null; then
    on_path=$(dirname "$(dirname "$(readlink -f "$(command -v java)")")")
  fi
  for home in "${JAVA_HOME:-}" "$on_path" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* "${HOME:-}"/.sdkman/candidates/java/* \
    "${HOME:-}"/.jdks/* /Library/Java/JavaVirtualMachines/*/Contents/Home /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${spare_jdk:-}"; do
    if is_jdk25 "$home"; then
      export JAVA_HOME=$home
      return
    fi
  done
  echo "perm2vec: no JDK 25 found; install one, or set JAVA_HOME to it" >&2
  exit 2
}

find_jdk
