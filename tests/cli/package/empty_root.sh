#!/usr/bin/env bash
# The static checker verifies every certificate in a root that holds nothing else.
# Usage: empty_root.sh STATIC_CHECKER CERTS. Exits with 77 where no root can be entered.
set -euo pipefail

root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
cp "$1" "$root/certchecker"
cd "$2"
mapfile -d '' certificates < <(find . -name '*.cert' -print0)
cp --parents "${certificates[@]}" "$root"

PATH=$PATH:/usr/sbin:/sbin
if chroot / true 2>/dev/null; then
  enter=(chroot)
elif unshare -r chroot / true 2>/dev/null; then
  enter=(unshare -r chroot)
else
  echo "skipped: neither chroot nor unshare -r is permitted"
  exit 77
fi

status=0
verdicts=$("${enter[@]}" "$root" /certchecker "${certificates[@]}") || status=$?
valid=$(grep -cE '^[^ ].*: valid (proof|refutation)$' <<<"$verdicts" || true)
echo "$valid of ${#certificates[@]} certificates are valid, with exit code $status"
[ "$status" -le 1 ] && [ "$valid" = "${#certificates[@]}" ]
