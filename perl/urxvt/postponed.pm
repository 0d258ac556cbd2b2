package urxvt::postponed;

# Most of a default extension is never used in a given window, and compiling it would take a sixth of
# the start. So what follows a marking comment is compiled when one of its functions is first called.
# That part has the `use` lines of the file, but cannot see the `my` variables before the mark.

use strict;
use warnings;

my $MARK = "\n# The rest is compiled on first use.\n";

# Returns the part of a bundled extension that has to be compiled now, and stands in for the rest.
sub first_part {
    my ($package, $path, $source) = @_;
    my $end = index $source, $MARK;
    return $source if $end < 0;

    my $now      = substr $source, 0, $end;
    my $rest     = substr $source, $end;
    my $preamble = join q{ }, $now =~ /^(use .*;)$/mg, q{no warnings 'redefine';};
    my $code     = $preamble . "\n" x ($now =~ tr/\n//) . $rest;

    my (%stand_ins, $functions);
    for my $name ($rest =~ /^sub (\w+)/mg) {
        *{ urxvt::_glob("${package}::$name") } = $stand_ins{$name} = sub {
            $functions //= _compile($package, $path, $code, \%stand_ins);
            goto &{ $functions->{$name} };
        };
    }
    return $now;
}

# Returns the real functions by name. Where another extension has replaced a stand-in, its function stays.
sub _compile {
    my ($package, $path, $code, $stand_ins) = @_;
    my %globs   = map { $_ => urxvt::_glob("${package}::$_") } keys %$stand_ins;
    my %present = map { $_ => \&{ $globs{$_} } } keys %globs;

    no warnings 'redefine';
    local ($@, $!) = (undef, 0);
    urxvt::compile::run($package, $path, $code) or die "$path: $@";
    my %functions = map { $_ => \&{ $globs{$_} } } keys %globs;
    *{ $globs{$_} } = $present{$_} for grep { $present{$_} != $stand_ins->{$_} } keys %globs;
    return \%functions;
}

1;
