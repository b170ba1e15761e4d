# Bash completion for leapcert and certchecker. It reads the program's --help, so it knows the
# commands, options and choices of the version that is installed.

# Prints a line for each option in the help text on stdin: its name, and its kind of value if any.
_leapcert_options() {
  local line names name value
  local option='^[ ,]+(-[-[:alnum:],]*[[:alnum:]])( (:\{[^}]*\}|[A-Z][A-Z/]*([^a-z ,][^ ,]*)?)([ ,]|$))?'
  while IFS= read -r line; do
    while [[ $line =~ $option ]]; do
      names=${BASH_REMATCH[1]} value=${BASH_REMATCH[3]}
      for name in ${names//,/ }; do
        printf '%s %s\n' "$name" "$value"
      done
      # Several options may share a line, with commas between them.
      line=${BASH_REMATCH[5]}${line:${#BASH_REMATCH[0]}}
      [[ $line == ,* ]] || break
    done
  done
}

_leapcert() {
  local program=${1/#\~\//$HOME/} word=$2 previous=$3
  local help commands name value names=
  # Bash splits --option=value into three words.
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}

  help=$("$program" --help 2>/dev/null) || return
  commands=$(sed -n '/^Subcommands:/,/^$/s/^  \([a-z][a-z-]*\).*/\1/p' <<<"$help")
  if [[ $commands ]] && ((COMP_CWORD > 1)); then
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null) || return
    commands=
  fi

  while read -r name value; do
    names+=" $name"
    [[ $name == "$previous" && $value ]] || continue
    case $value in
      :*) mapfile -t COMPREPLY < <(compgen -W "${value//[:\{,\}]/ }" -- "$word") ;;
      DIR) compopt -o dirnames ;;
      FILE | PATH | CERT | CORE | TEXT) compopt -o default ;;
    esac
    return
  done < <(_leapcert_options <<<"$help")

  if [[ $word == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$names" -- "$word")
  elif [[ $commands ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$commands" -- "$word")
  else
    compopt -o default
  fi
}

complete -F _leapcert leapcert certchecker certchecker-static
