# The interpreter starts on this. Rust then defines its functions, and calls urxvt::_boot.
# It loads no module, not even `strict`: other work can go on beside _boot, but not beside this.

# Loads a module and its parts from the binary, never from another urxvt's installation.
sub urxvt::_require_bundled {
    my ($module_file) = @_;
    my $from_binary = sub {
        my (undef, $file) = @_;
        my $source = urxvt::_module_source($file) // return;
        $INC{$file} = "<bundled>/$file";    ## no critic (RequireLocalizedPunctuationVars)
        return \qq{#line 1 "$INC{$file}"\n$source};
    };
    local @INC = ($from_binary, @INC);
    return require $module_file;
}

sub urxvt::_boot {
    urxvt::_require_bundled('urxvt.pm');
    unshift @INC, urxvt::_library_folder();
    return 1;
}

sub urxvt::_run_test {
    my ($script) = @_;
    urxvt::_require_bundled('urxvt/test.pm');
    return urxvt::test::_run($script);
}
