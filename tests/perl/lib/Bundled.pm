package Bundled;

# What the tests of the bundled extensions share.

use strict;
use warnings;

use Exporter       qw(import);
use File::Basename qw(dirname);
use File::Spec     ();
use Test::More;
use urxvt::test;

our @EXPORT_OK = qw(terminal select_text styled has_run finish);

my $FOLDER = File::Spec->rel2abs(dirname(__FILE__));

# Text in a failing test's message must not warn.
binmode Test::More->builder->$_, ':encoding(UTF-8)' for qw(output failure_output);

# A small terminal with one extension. The program `record` is on its PATH.
sub terminal {
    my ($extension, %resources) = @_;
    return urxvt::test->new(
        extensions => [$extension],
        resources  => { iso14755 => 'false', %resources },
        geometry   => '60x8',
        env        => { PATH => "$FOLDER:$ENV{PATH}" },
    );
}

# Prints a line of text at the top, and drags over it.
sub select_text {
    my ($t, $text) = @_;
    return $t->print("\e[H\e[2J$text")->drag([ 0, 0 ], [ 0, length $text ]);
}

# The text of the cells in view that have one of these bits.
sub styled {
    my ($t, $bits) = @_;
    my $text = q{};
    for my $row (0 .. $t->term->nrow - 1) {
        my @cells      = split //, $t->term->ROW_t($row);
        my $renditions = $t->term->ROW_r($row);
        $text .= join q{}, @cells[ grep { $renditions->[$_] & $bits } 0 .. $#cells ];
    }
    return $t->term->special_decode($text);
}

# Passes once `record` has been called with these arguments and no others since the last check.
sub has_run {
    my ($t, $expected) = @_;
    local $Test::Builder::Level = $Test::Builder::Level + 1;    ## no critic (ProhibitPackageVars)
    my $path = $t->home . '/ran';
    $t->wait_for(sub { _read($path) eq "$expected\n" });
    my $ran = _read($path);
    unlink $path;
    return is $ran, "$expected\n";
}

sub _read {
    my ($path) = @_;
    open my $file, '<:encoding(UTF-8)', $path or return q{};
    my $text = join q{}, <$file>;
    close $file or die "$path: $!\n";
    return $text;
}

sub finish {
    is_deeply [ urxvt::test->warnings ], [], 'nothing has warned unasked';
    return done_testing;
}

1;
