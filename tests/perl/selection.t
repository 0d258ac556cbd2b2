# The extensions that choose, rewrite and copy selected text.

use strict;
use warnings;
use utf8;

use FindBin ();
use lib "$FindBin::Bin/lib";

use Bundled qw(terminal select_text finish);
use Test::More;

# What two clicks select, what three do, and so on.
sub pieces {
    my ($t, $row, $col, $count) = @_;
    return [ map { $t->click($row, $col, count => $_ + 1)->selection } 1 .. $count ];
}

subtest 'each click selects a larger piece' => sub {
    my $t = terminal('selection')->print(qq{cp 'my file' x\n(see http://example.org/a?b=1, then)\nsay "simple"});
    is_deeply pieces($t, 0, 8,  4), [ q{file'}, 'my file', q{'my file'}, "cp 'my file' x\n" ];
    is_deeply pieces($t, 1, 14, 2), [ 'http://example.org/a?b=1', 'see http://example.org/a?b=1, then' ];
    is_deeply pieces($t, 2, 7,  1), ['simple'];
};

subtest 'patterns and cutchars add pieces' => sub {
    my $t = terminal('selection', cutchars => ':', 'selection.pattern-0' => '(', 'selection.pattern-1' => '=(.*)=');
    is_deeply pieces($t->print('= a:b c ='), 0, 2, 3), [ 'a', 'a:b', ' a:b c ' ];
    like join(q{}, $t->warnings), qr/ignoring the pattern '[(]'/;
};

subtest 'rot13 works under both names' => sub {
    my $t = terminal('selection', 'keysym.F1' => 'selection:rot13', 'keysym.F2' => 'perl:selection:rot13');
    is select_text($t, 'Hello')->press('F1')->selection, 'Uryyb';
    is $t->press('F2')->selection,                       'Hello';
};

subtest 'selecting can set the clipboard' => sub {
    my $t = select_text(terminal('selection-to-clipboard'), 'bôth');
    is_deeply [ $t->selection, $t->clipboard ], [ 'bôth', 'bôth' ];
};

subtest 'a sequence copies the selection to the clipboard' => sub {
    my $t = select_text(terminal('selection'), 'copied');
    is $t->print("\e]777;clipboard;other\a")->clipboard, q{};
    is $t->print("\e]777;clipboard;copy\a")->clipboard,  'copied';
};

finish;
