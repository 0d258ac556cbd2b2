# The interpreter starts on this. Rust then defines its functions, and calls urxvt::_boot.

use strict;
use warnings;

# Loads urxvt.pm and its modules from the binary, never from another urxvt's installation.
sub urxvt::_boot {
    my $from_binary = sub {
        my (undef, $file) = @_;
        my $source = urxvt::_module_source($file) // return;
        $INC{$file} = "<bundled>/$file";    ## no critic (RequireLocalizedPunctuationVars)
        return \qq{#line 1 "$INC{$file}"\n$source};
    };
    {
        local @INC = ($from_binary, @INC);
        require urxvt;
    }
    unshift @INC, urxvt::_library_folder();
    return 1;
}
