# shellcheck shell=bash
# Has bash 4.4 or later mark its prompts and output (OSC 133), and report its directory (OSC 7).
# Source it at the end of ~/.bashrc.

[[ $- == *i* && $TERM != dumb && $TERM != linux ]] || return 0
declare -F __urxvt_prompt >/dev/null && return 0

__urxvt_report_directory() {
    local LC_ALL=C url='' byte index
    for ((index = 0; index < ${#PWD}; index++)); do
        byte=${PWD:index:1}
        [[ $byte == [A-Za-z0-9/._~-] ]] || printf -v byte '%%%02X' "'$byte"
        url+=$byte
    done
    printf '\e]7;file://%s%s\a' "$HOSTNAME" "$url"
}

# Themes set the prompts anew each time, so the marks are put back when they have gone.
__urxvt_prompt() {
    printf '\e]133;D;%s\a' "$1"
    __urxvt_report_directory
    [[ $PS1 == *'133;A'* ]] || PS1='\[\e]133;A\a\]'$PS1'\[\e]133;B\a\]'
    [[ ${PS0-} == *'133;C'* ]] || PS0=${PS0-}'\e]133;C\a'
}

__urxvt_note_status() {
    __urxvt_status=$?
    return "$__urxvt_status"
}

# Since bash 5.1 it can be an array. This goes before its first command and after its last.
PROMPT_COMMAND[0]=$'__urxvt_note_status\n'${PROMPT_COMMAND[0]-}
# shellcheck disable=SC2016
PROMPT_COMMAND[-1]+=$'\n''__urxvt_prompt "$__urxvt_status"'
