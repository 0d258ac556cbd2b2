# Has fish 3 mark its prompts and output (OSC 133), and report its directory (OSC 7).
# Source it at the end of ~/.config/fish/config.fish. Later releases of fish do both by themselves.

if status is-interactive; and string match -q '3.*' $version; and not contains -- $TERM dumb linux
    and not functions -q __urxvt_plain_prompt

    functions --copy fish_prompt __urxvt_plain_prompt

    function fish_prompt
        # The prompt runs first, while $status is still the last command's.
        set -l lines (__urxvt_plain_prompt)
        printf '\e]133;A\a%s\e]133;B\a' (string join -- \n $lines | string collect)
    end

    function __urxvt_report_directory --on-event fish_prompt
        printf '\e]7;file://%s%s\a' $hostname (string escape --style=url -- $PWD)
    end

    function __urxvt_output --on-event fish_preexec
        printf '\e]133;C\a'
    end

    function __urxvt_end --on-event fish_postexec
        printf '\e]133;D;%s\a' $status
    end
end
