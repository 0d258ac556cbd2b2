# Finding and opening URLs and other patterns.

use strict;
use warnings;
use utf8;

use FindBin ();
use lib "$FindBin::Bin/lib";

use Bundled qw(terminal styled has_run finish);
use Test::More;

sub matcher {
    my (%resources) = @_;
    my %keys = ('keysym.F1' => 'matcher:last', 'keysym.F2' => 'matcher:list', 'keysym.F3' => 'matcher:select');
    return terminal('matcher', 'url-launcher' => 'record', %keys, %resources);
}

sub underlined {
    my ($text) = @_;
    return styled(matcher()->print($text), urxvt::RS_Uline());
}

is underlined('(www.example.org/a_(b)), mailto:me@example.org. http:// no'),
    'www.example.org/a_(b)mailto:me@example.org', 'URLs are underlined without the punctuation around them';
is underlined('[a](http://a/b_(c).html), http://[::1]:80/(d),(e)!'),
    'http://a/b_(c).htmlhttp://[::1]:80/(d),(e)', 'a URL goes on after its parentheses';
is underlined('x ' x 20_000 . " http://example.org/\n"), 'http://example.org/', 'a URL ends an endless line';

subtest 'a wrapped URL is underlined and opened whole' => sub {
    my $url = 'http://example.org/' . 'x' x 100;
    my $t   = matcher()->print("see $url end");
    is styled($t, urxvt::RS_Uline()), $url;
    has_run $t->click(1, 5, button => 2), "[$url]";
};

subtest 'wide characters reach the launcher without padding' => sub {
    has_run matcher()->print('http://example.org/日本/x')->press('F1'), '[http://example.org/日本/x]';
};

subtest 'a pattern has its own style, launcher and groups' => sub {
    my $t = matcher(
        'matcher.button'     => 'C1',
        'matcher.pattern.1'  => '([a-z日$urxvt::NOCHAR]+):([0-9]+)',
        'matcher.rend.1'     => 'Bold',
        'matcher.launcher.1' => 'record +${2} $1 $&',
    );
    is styled($t->print('at a日b:12 here'), urxvt::RS_Bold()), 'a日b:12';
    has_run $t->click(0, 3)->click(0, 3, modifiers => 'C'), '[+12][a日b][a日b:12]';
};

subtest 'dragging off a match opens nothing' => sub {
    my $t = matcher()->print("http://example.org/dragged\nhttp://example.org/last");
    has_run $t->drag([ 0, 2 ], [ 0, 12 ], button => 2)->press('F1'), '[http://example.org/last]';
};

subtest 'the list counts from the last match' => sub {
    my $t = matcher()->print("ftp://a ftp://b\nftp://c");
    has_run $t->press(qw(F2 x F2 1)), '[ftp://b]';
    is $t->sent, q{};
};

subtest 'selecting walks through the history' => sub {
    my $t = matcher()->print('ftp://a ftp://b', "\n" x 20, "ftp://c\n");
    is $t->press(qw(F3 Up y))->clipboard,          'ftp://c';
    is $t->press(qw(F3 Home Down y))->clipboard,   'ftp://b';
    is $t->press(qw(F3 End Up Up y))->clipboard,   'ftp://a';
    is $t->press(qw(F3 F3 F3 F3 F3 y))->clipboard, 'ftp://c';
    is $t->press(qw(F3 Home Escape))->term->view_start, 0;
    has_run $t->press(qw(F3 Home Return)), '[ftp://a]';
};

for my $name (qw(mark-urls example-filter-input)) {
    my $t = terminal($name, urlLauncher => 'record')->print('http://example.org/');
    has_run $t->click(0, 3, button => 2), '[http://example.org/]';
}

finish;
