# Has zsh mark its prompts and output (OSC 133), and report its directory (OSC 7).
# Source it at the end of ~/.zshrc.

[[ -o interactive && $TERM != (dumb|linux) ]] || return 0

__urxvt_report_directory() {
    emulate -L zsh -o extended_glob +o multibyte
    local MATCH MBEGIN MEND
    printf '\e]7;file://%s%s\a' $HOST ${PWD//(#m)[^A-Za-z0-9\/._~-]/%${(l:2::0:)$(([##16]#MATCH))}}
}

# Themes set the prompt anew each time, so the marks are put back when they have gone.
__urxvt_prompt() {
    printf '\e]133;D;%s\a' $?
    __urxvt_report_directory
    [[ $PS1 == *'133;A'* ]] || PS1=$'%{\e]133;A\a%}'$PS1$'%{\e]133;B\a%}'
}

__urxvt_output() {
    printf '\e]133;C\a'
}

autoload -Uz add-zsh-hook
add-zsh-hook precmd __urxvt_prompt
add-zsh-hook preexec __urxvt_output
