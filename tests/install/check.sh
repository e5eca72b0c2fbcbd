#!/usr/bin/env bash
# check.sh BUILD: installs a finished build into a scratch folder, and uses it from there.
set -euo pipefail
trap 'echo "install check failed at line $LINENO" >&2' ERR

build=$(readlink -f "$1")
here=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cmake --install "$build" --prefix "$scratch/usr" >/dev/null
usr/bin/loadline allocate usr/share/loadline/scenarios/paint-creek --out out >/dev/null
test -s out/tmdl.xlsx
test -s usr/share/loadline/scenarios/catalogs/default.yaml
test -s usr/share/doc/loadline/docs/install.md
grep -qF 'gauge\-area' usr/share/man/man1/loadline.1

# shellcheck source=/dev/null
source usr/share/bash-completion/completions/loadline
offered() {
  COMP_WORDS=(loadline "$@") COMP_CWORD=$# COMPREPLY=()
  _loadline || true
  echo "${COMPREPLY[*]}"
}
test "$(offered alloc)" = allocate
test "$(offered design --pas)" = --passive
test "$(offered allocate --units '')" = 'si us'

cmake -S "$here/consumer" -B consumer -G Ninja -DCMAKE_PREFIX_PATH="$scratch/usr" >/dev/null
cmake --build consumer
consumer/consumer
