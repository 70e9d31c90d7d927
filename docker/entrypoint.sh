#!/bin/sh
# Runs perm2vec as the owner of the working folder, so that results on a mounted folder belong to the user and not to root.
set -eu
if [ "$(id -u)" = 0 ] && [ "$(stat -c %u .)" != 0 ]; then
  exec setpriv --reuid "$(stat -c %u .)" --regid "$(stat -c %g .)" --keep-groups "$0" "$@"
fi
# That user has no home in the image.
export PERM2VEC_CACHE="${PERM2VEC_CACHE:-/tmp/perm2vec-$(id -u)}"
export PERM2VEC_JAVA_OPTS="-Duser.home=$PERM2VEC_CACHE ${PERM2VEC_JAVA_OPTS:-}"
exec /opt/perm2vec/bin/perm2vec "$@"
