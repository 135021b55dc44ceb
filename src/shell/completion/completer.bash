# The part of the bash completion that is the same for every command. src/cli/manual/bash-completion.ts adds
# _scsicfg_offer. It needs no bash-completion package, and avoids what bash 3.2 lacks.

# Adds what compgen finds for the end of the word, after the part that stays.
_scsicfg_add() {
  local stays=$1 found
  shift
  while IFS= read -r found; do COMPREPLY+=("$stays$found"); done < <(compgen "$@" -- "${word:${#stays}}")
}

_scsicfg_add_files() {
  compopt -o filenames 2> /dev/null
  _scsicfg_add "$@"
}

_scsicfg() {
  # bash also breaks words at = : and @, and replaces only the last piece.
  local words=() piece='' is_joined='' index
  for ((index = 1; index <= COMP_CWORD; index++)); do
    piece=${COMP_WORDS[index]-}
    if [[ $piece =~ ^[=:@]+$ && ${#words[@]} -gt 0 ]]; then
      words[${#words[@]} - 1]+=$piece is_joined=yes piece=''
    elif [[ $is_joined ]]; then
      words[${#words[@]} - 1]+=$piece is_joined=''
    else
      words+=("$piece")
    fi
  done

  local command=scsicfg option='' operand=1 word kind choices
  for word in "${words[@]:0:${#words[@]}-1}"; do
    if [[ $option ]]; then option=''
    elif [[ $word == [\<\>]* ]]; then option='<>'
    elif [[ $word == -?* ]]; then _scsicfg_offer "$command $word" && option=$word
    elif _scsicfg_offer "$command $word -"; then command+=" $word"
    else operand=$((operand + 1))
    fi
  done

  word=${words[${#words[@]} - 1]}
  if [[ ! $option && $word == --*=* ]]; then option=${word%%=*} word=${word#*=}; fi
  if [[ $option == '<>' ]]; then kind='file'
  elif [[ $option ]]; then _scsicfg_offer "$command $option"
  elif [[ $word == -* ]]; then _scsicfg_offer "$command -"
  else _scsicfg_offer "$command #$operand" || [[ $word ]] || _scsicfg_offer "$command -"
  fi

  COMPREPLY=()
  case $kind:$word in
    choice:*) _scsicfg_add '' -W "$choices" ;;
    list:*) _scsicfg_add "${word%"${word##*,}"}" -W "$choices" ;;
    file:*) _scsicfg_add_files '' -f ;;
    folder:*) _scsicfg_add_files '' -d ;;
    target:sim:* | target:snapshot:*) _scsicfg_add_files "${word%%:*}:" -f ;;
    report:*=*) _scsicfg_add_files "${word%%=*}=" -f ;;
    target:*) compopt -o nospace 2> /dev/null; _scsicfg_add '' -W "$choices" ;;
    report:*) compopt -o nospace 2> /dev/null; _scsicfg_add '' -W "$choices" -S = ;;
  esac
  local before=$((${#word} > ${#piece} ? ${#word} - ${#piece} : 0))
  for index in "${!COMPREPLY[@]}"; do COMPREPLY[index]=${COMPREPLY[index]:before}; done
  return 0
}

complete -F _scsicfg scsicfg
