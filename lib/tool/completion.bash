# shellcheck shell=bash
# Completion for every program of mocap-tools. It reads --help, so it cannot fall out of date.

_mocap_tools() {
    local program=$1 word=$2 previous=$3 help words='' done=''
    local listed='(([a-z0-9]+, )*[a-z0-9]+ or [a-z0-9]+)'

    help=$("$program" --help 2>/dev/null)
    help=${help//$'\n'             /} # an option's further lines
    if [[ $previous == -? && $help =~ $'\n'\ \ "$previous"\ ([A-Z][^ ]*)\ +([^$'\n']*) ]]; then
        case ${BASH_REMATCH[1]} in
        UNIT) words='m cm mm in' ;;
        AXIS) words='x y z -x -y -z' ;;
        ORDER) words='XYZ XZY YXZ YZX ZXY ZYX' ;;
        KINDS)
            words='pos rot conf vel force scalar'
            done=${word%"${word##*,}"}
            ;;
        FORM* | SPACE) [[ ${BASH_REMATCH[2]} =~ $listed ]] && words=${BASH_REMATCH[1]/ or / } ;;
        esac
    elif [[ $word == -* ]]; then
        words="$(sed -n 's/^  \(-[0-9A-Za-z]\) .*/\1/p' <<<"$help") --help --version"
    fi
    mapfile -t COMPREPLY < <(compgen -P "$done" -W "${words//,/}" -- "${word#"$done"}")
}

# It is installed under each program's name.
complete -o default -F _mocap_tools "${BASH_SOURCE[0]##*/}"
