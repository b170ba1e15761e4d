#!/bin/sh
# Writes a manual page for each program and command: manual_pages.sh FOLDER LEAPCERT CERTCHECKER
set -eu
folder=$1 leapcert=$2 certchecker=$3

version=$("$leapcert" --version | cut -d ' ' -f 1,2)
commands=$("$leapcert" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z][a-z-]*\).*/\1/p')
: "${commands:?leapcert --help lists no commands}"

# write_page NAME RELATED_PAGES COMMAND...
write_page() {
  name=$1 related=$2
  shift 2
  help=$("$@" --help)
  printf '%s\n' "$help" | awk -v name="$name" -v version="$version" -v related="$related" \
    -f "$(dirname "$0")/help_to_man.awk" >"$folder/$name.1"
}

rm -f "$folder"/*.1
mkdir -p "$folder"
command_pages=
for command in $commands; do
  write_page "leapcert-$command" "leapcert certchecker" "$leapcert" "$command"
  command_pages="$command_pages leapcert-$command"
done
write_page certchecker leapcert "$certchecker"
write_page leapcert "$command_pages certchecker" "$leapcert"
