package urxvt::compile;

# Code that `eval` compiles inherits the pragmas and variables around it. This file has exactly
# those that extensions expect, and must get no others.

sub run {    ## no critic (RequireArgUnpacking)
    package urxvt;    ## no critic (ProhibitMultiplePackages)
    use utf8;
    use strict 'vars';
    no warnings 'utf8';

    # Published extensions use these without declaring them.
    our ($TERM, @TERM_INIT, @TERM_EXT, @HOOKNAME, %HOOKTYPE, %OPTION, $VERSION);
    our ($LIBDIR, $RESNAME, $RESCLASS, $RXVTNAME, $NOCHAR);
    my $fh;
    my ($pkg, $path) = splice @_, 0, 2;

    eval qq{package $pkg;\n#line 1 "$path"\n} . shift;    ## no critic (ProhibitStringyEval, RequireCheckingReturnValueOfEval)
    return !ref $@ && $@ eq q{};
}

1;
