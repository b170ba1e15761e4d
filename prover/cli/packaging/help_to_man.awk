# Turns the text of --help into a manual page. Takes the variables name, version and related.

function roff(text) {
  gsub(/\\/, "\\e", text)
  gsub(/-/, "\\-", text)
  gsub(/'/, "\\(aq", text)
  gsub(/`/, "\\(ga", text)
  return "\\&" text
}

function start_section(title) {
  if (title != section) print ".SH " title
  section = title
}

# An option or argument, without CLI11's notes on its type.
function tidy_tag(tag,    note) {
  if (match(tag, / (Excludes|Needs): .*/)) {
    note = " (" tolower(substr(tag, RSTART + 1)) ")"
    sub(/:/, "", note)
    tag = substr(tag, 1, RSTART - 1)
  }
  if (match(tag, /[A-Z]=[0-9.]+$/)) {
    note = note " (default " substr(tag, RSTART + 2) ")"
    tag = substr(tag, 1, RSTART)
  }
  if (match(tag, /\[[0-9]+ - [0-9]+\]/)) {
    note = note " (" substr(tag, RSTART + 1, RLENGTH - 2) ")"
    sub(/:[A-Z]+ in \[[^]]*\]/, "", tag)
  }
  if (match(tag, /:\{.*\}/)) {
    gsub(/,/, "|", tag)
    gsub(/:\{|\}/, "", tag)
  }
  gsub(/ TEXT| REQUIRED/, "", tag)
  gsub(/[,|]-/, ", -", tag)
  return "\\fB" roff(tag) "\\fR" roff(note)
}

# A row of a two-column list. A long first column has its text on the next line.
function print_row(row, following,    text) {
  if (following !~ /^     / && (match(row, /[^ ]  +/) || match(row, /^.............................. ?/))) {
    text = substr(row, RSTART + RLENGTH)
    row = substr(row, 1, RSTART + RLENGTH - 1)
  }
  gsub(/^ +| +$/, "", row)
  print ".TP\n" tidy_tag(row)
  if (text != "") print roff(text)
}

{ lines[NR] = $0 }

END {
  print ".TH " toupper(name) " 1 \"\" \"" version "\" \"User Commands\"\n.nh\n.ad l"
  start_section("NAME")
  summary = tolower(substr(lines[1], 1, 1)) substr(lines[1], 2)
  sub(/\.$/, "", summary)
  print name " \\- " roff(summary)

  for (n = 2; n <= NR; n++) {
    line = lines[n]
    if (line == "") {
      is_list = 0
    } else if (sub(/^Usage: /, "", line)) {
      start_section("SYNOPSIS")
      print roff(line)
    } else if (sub(/^Exit codes?: /, "", line)) {
      start_section("EXIT STATUS")
      print roff(line)
    } else if (line ~ /^[A-Z][a-z]+:$/) {
      sub(/:/, "", line)
      start_section(line == "Positionals" ? "ARGUMENTS" : toupper(line))
      is_list = section != "EXAMPLES"
    } else if (line ~ /^  -/ && section == "SYNOPSIS") {
      start_section("OPTIONS")
      is_list = 1
      print_row(line, lines[n + 1])
    } else if (is_list && line ~ /^  [^ ]/) {
      print_row(line, lines[n + 1])
    } else if (is_list && sub(/^   +/, "", line)) {
      print roff(line)
    } else if (sub(/^  /, "", line)) {
      print ".nf\n" (section == "EXAMPLES" ? "" : "    ") roff(line) "\n.fi"
    } else {
      if (lines[n - 1] == "") start_section("NOTES")
      if (lines[n - 1] == "" || is_list) print ".PP"
      is_list = 0
      print roff(line)
    }
  }

  start_section("SEE ALSO")
  count = split(related, pages, " ")
  for (n = 1; n <= count; n++) print ".BR " roff(pages[n]) " (1)" (n < count ? "," : "")
  print ".PP\nThe full manual is in\n.I share/doc/leapcert\nunder the installation's prefix."
}
