#!/usr/bin/env bash
# Checks that two builds write the same certificates, byte for byte, and accept each other's.
# Usage: compare.sh PROGRAMS OTHER_PROGRAMS PAIRS.tsv [OPTIONS OF BATCH]
set -euo pipefail
programs=("$1" "$2")
shift 2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Exit code 1 is a refutation, or a verdict that the manifest does not expect.
quietly() {
  "$@" >"$scratch/log" || [ $? = 1 ] || { cat "$scratch/log"; return 1; }
}

for build in 0 1; do
  quietly "${programs[build]}/leapcert" batch "$@" -o "$scratch/$build"
  mapfile -d '' certificates < <(find "$scratch/$build" -name '*.cert' -print0)
  quietly "${programs[1 - build]}/certchecker" "${certificates[@]}"
done
diff --recursive --brief "$scratch/0" "$scratch/1"
echo "$1: both builds wrote the same ${#certificates[@]} certificates, and each accepts the other's"
