# Searching the history.

use strict;
use warnings;
use utf8;

use FindBin ();
use lib "$FindBin::Bin/lib";

use Bundled qw(terminal finish);
use Test::More;

# Fifty lines, of which 43 are in the history.
sub haystack {
    my ($argument) = @_;
    my %word       = (10 => 'Needle', 20 => 'needle', 30 => 'needle');
    my $t          = terminal('searchable-scrollback' . ($argument // q{}));
    return $t->print(map { ($word{$_} // 'hay') . " $_\n" } 0 .. 49);
}

# The number of the line in the middle of the view.
sub found {
    my ($t) = @_;
    return $t->term->view_start + 43 + 4;
}

subtest 'typing and arrows move between matches' => sub {
    my $t = haystack();
    is found($t->press('M-s')->type('nee')), 30;
    is_deeply [ map { found($t->press($_)) } qw(Up Up Up Down Prior) ], [ 20, 10, 10, 20, 13 ];
    is $t->press(qw(Escape x))->sent, 'x';
    is $t->term->view_start,          0;
};

subtest 'a capital makes case matter, and Shift-Return selects' => sub {
    my $t = haystack()->press('M-s')->type('Ne\w+')->press('S-Return');
    is_deeply [ found($t), $t->selection ], [ 10, 'Needle' ];
};

subtest 'the key can be an argument, and a paste joins the query' => sub {
    is found(haystack('<F3>')->print("\e[?2004h")->press('F3')->paste('e 20')), 20;
};

subtest 'a match is found again after a resize' => sub {
    my $t = haystack()->press('M-s')->type('Ne\w+');
    is $t->resize(6, 5)->press('S-Return')->selection, 'Needle';
};

subtest 'a long history is searched with any pattern' => sub {
    my $t = terminal('searchable-scrollback', saveLines => 50_000);
    $t->print("first é\n", q{ } x 56, "far away\n", "hay\n" x 45_000);
    my %match = ('^first .$' => 'first é', 'far away$' => 'far away', '\bfar\saway\z' => 'far away', '(?<!.)fir' => 'fir');
    for my $pattern (sort keys %match) {
        $t->press('M-s')->paste($pattern);
        ok $t->wait_for(sub { $t->term->view_start < -44_000 }), $pattern;
        is $t->press('S-Return')->selection, $match{$pattern};
        $t->term->view_start(0);
    }
};

finish;
