# Sourced by test and test-slow. Python's tests run in the background while Maven runs Java's.
scripts=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
. "$scripts/jdk.sh"
cd "$scripts/.."
export OMP_NUM_THREADS=1
pytest=""

find_python() {
  local python
  for python in python3 /usr/bin/python3; do
    if "$python" -c 'import jpype, numpy, pytest' 2>/dev/null; then echo "$python"; return; fi
  done
}

# start_pytest MARKS starts the Python tests that pytest's -m selects.
start_pytest() {
  local python=${PYTHON:-$(find_python)}
  if [ -z "$python" ]; then
    echo "skipping the Python tests: no python3 has JPype, NumPy and pytest; set PYTHON to one that does" >&2
    return
  fi
  # They use the launcher's jar, which Maven's tests leave alone.
  scripts/perm2vec --print-java >/dev/null
  (cd src/python && exec "$python" -B -m pytest -q -m "$1") >target/pytest.txt 2>&1 &
  pytest=$!
}

# Runs Maven, waits for the Python tests, and fails if either did.
run_maven() {
  local status=0
  mvn -B -ntp -Dstyle.color=never "$@" || status=$?
  if [ -n "$pytest" ]; then
    wait "$pytest" || status=$?
    cat target/pytest.txt
  fi
  return $status
}
