# The extensions that change what is shown.

use strict;
use warnings;
use utf8;

use FindBin ();
use lib "$FindBin::Bin/lib";

use Bundled qw(terminal finish);
use Test::More;

for my $name (qw(digital-clock simple-overlay-clock example-refresh-hooks)) {
    subtest "$name ticks without changing the text" => sub {
        my $t     = terminal($name)->print('x' x 60);
        my $first = $t->row(0);
        like $first, qr/^x+ ?\d?\d:\d\d:\d\d$/;
        ok $t->wait_for(sub { $t->row(0) ne $first });
        is $t->term->ROW_t(0), 'x' x 60;
    };
}

is terminal('block-graphics-to-ascii')->print("┌─╥═╮│▁█é\n\e(0lqxa\e(Bq")->text, "+-+=+|_#é\n+-!#q",
    'boxes and blocks become ASCII';

subtest 'a program shows and removes boxes' => sub {
    my $t     = terminal('selection');
    my $boxes = sub { return [ $t->print("\e]777;overlay;$_[0]\a")->overlays ] };
    is_deeply $boxes->('simple;a;1000;3;2;t;é'),    ['é'];
    is_deeply $boxes->('simple;a;1000;3;2;h;c3a9'), ['é'];
    is_deeply $boxes->('destroy;a'),                [];

    $boxes->('simple;b;1000;-1;0;t;soon gone');
    is_deeply $boxes->('timeout;b;'), ['soon gone'];
    $boxes->('timeout;b;0');
    ok $t->wait_for(sub { !$t->overlays });
};

finish;
