#!/bin/sh
# A nightly check for CI: have the hosts changed, does the benchmark reach storage, and is its rate steady?
# It ends with the first step that fails. Usage: ci.sh BASELINE DATA_DIR BYTES_READ COMMAND...
set -eu
baseline=$1 data_dir=$2 bytes_read=$3
shift 3

# On a cluster, add --hosts to `collect` and to `run`.
./collector collect --dir tonight --data-dir "$data_dir"
./collector verify tonight --baseline "$baseline" --junit hosts.xml

for number in 1 2 3; do
  ./collector run --dir "runs/$number" --force --evict --data-dir "$data_dir" --expect-read-bytes "$bytes_read" -- "$@"
done
./collector report runs --output runs.html
./collector compare runs --within "${WITHIN:-5%}"
