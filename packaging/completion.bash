# shellcheck shell=bash
# Bash completion for kea-wiremap. It takes the commands and flags from the tool's own --help.

_kea_wiremap() {
  local current=${COMP_WORDS[COMP_CWORD]} command=${COMP_WORDS[1]} words
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$1" --help | sed -nE 's/^  ([a-z]+) .*/\1/p')"
  else
    case "$command ${COMP_WORDS[COMP_CWORD - 1]}" in
      'route --as') words='lost geojson' ;;
      'unknown --as') words=yaml ;;
      *' --as') words='yaml csv geojson gml pidf-lo geo-uri geo-tile tlv' ;;
      *' --format') words='draft rfc6225' ;;
      *)
        [[ $current == -* ]] || return 0
        words=$("$1" "$command" --help 2>/dev/null | grep -E '^ +-' | grep -oE -- '--[a-z0-9-]+')
        ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current" | sort -u)
}

complete -o default -F _kea_wiremap kea-wiremap
