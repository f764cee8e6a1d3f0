# shellcheck shell=bash
# Bash completion for varit. Flags, formats and models come from the command itself.

_varit() {
    local program=${COMP_WORDS[0]} command=${COMP_WORDS[1]} word=${COMP_WORDS[COMP_CWORD]}
    local choices="" files=false
    case $COMP_CWORD,${COMP_WORDS[COMP_CWORD - 1]},$word in
    1,*) choices="formula eval table compare horizon plot show models reproduce --help --version" ;;
    *,-m,* | *,--method,*) choices="sam rvim irvim rvim-gs irvim-gs jvim adm hpm ham taylor pade laplace-pade euler heun rk3 rk4 reference best" ;;
    *,--symbol,*) choices="all" ;;
    *,--metric,*) choices="mean max" ;;
    *,--reference,*) choices="auto rk4 taylor" ;;
    *,--stage,* | *,--hbar,*) choices="auto" ;;
    *,--phase,* | *,--sweep,*) ;;
    *,--guess,*) choices="linear" ;;
    *,--format,*)
        choices=$("$program" "$command" --help 2>/dev/null |
            sed -n '/--format FORMAT/{s/.*FORMAT//; s/(.*//; s/,\| or / /g; p}')
        ;;
    *,-o,* | *,--output,*) files=true ;;
    *,*,-*) choices=$("$program" "$command" --help 2>/dev/null | grep -o -e '--[a-z-]*' | sort -u) ;;
    *)
        if [[ $command == reproduce ]]; then
            choices="mungkasi2020 lede2019 hurit2021 irwan2022 sanusi2021"
        else
            choices=$("$program" models | cut -d ' ' -f 1)
            files=true
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(
        compgen -W "$choices" -- "$word"
        if $files; then compgen -f -- "$word"; fi
    )
}

complete -o filenames -F _varit varit
