# The extensions that decide what keys, clicks and pastes send.

use strict;
use warnings;
use utf8;

use FindBin ();
use lib "$FindBin::Bin/lib";

use Bundled qw(terminal select_text finish);
use Test::More;

subtest 'a paste with control characters waits for an answer' => sub {
    my $t    = terminal('confirm-paste');
    my %sent = (n => q{}, y => "one\rtwo\t", p => "one\rtwo\t", s => 'one two ');
    for my $answer (sort keys %sent) {
        ok $t->paste("one\ntwo\t")->overlays, 'it asks';
        is $t->press(qw(x Return))->sent, q{};
        is $t->press($answer)->sent,      $sent{$answer};
        ok !$t->overlays, 'the question has gone';
    }
    is $t->paste('harmless')->sent, 'harmless';
};

subtest 'lines in brackets can be trusted, but no other control character' => sub {
    my $t = terminal('confirm-paste', 'confirm-paste.trustBrackets' => 'true');
    ok $t->paste("not in\nbrackets")->overlays;
    $t->press('n')->print("\e[?2004h");
    ok $t->paste("an interrupt\x03\n")->overlays;
    is $t->press('n')->paste("one\ntwo")->sent, "\e[200~one\rtwo\e[201~";
};

subtest 'a Shift-click moves the cursor by characters' => sub {
    my $t = urxvt::test->new(extensions => ['readline'], command => [ 'sh', '-c', 'stty raw -echo; printf old; cat >/dev/null' ]);
    $t->wait_for(sub { $t->text eq 'old' });
    $t->print("\n\$ a日本b");
    is $t->click(1, 3, modifiers => 'S')->sent,                   "\e[D" x 3;
    is $t->print("\r")->click(1, 2, modifiers => 'S')->sent,      "\e[C" x 2;
    is $t->click(0, 1, modifiers => 'S')->sent,                   q{}, 'not in another line';
    is $t->print("\e[?25l")->click(1, 2, modifiers => 'S')->sent, q{}, 'not while the cursor is hidden';
};

subtest 'eval runs its functions and any code' => sub {
    my @steps = (
        [ 'scroll_up 3',           -3 ],
        [ 'scroll_up_pages 2',     -17 ],
        [ 'scroll_down 1',         -16 ],
        [ 'scroll_down_pages 1',   -9 ],
        [ 'scroll_to_top',         -23 ],
        [ 'scroll_to_bottom',      0 ],
        [ '$self->view_start(-5)', -5 ],
    );
    my $t = terminal('eval')->print("\n" x 30);
    for my $step (@steps) {
        my ($code, $view) = @$step;
        $t->term->bind_action(F1 => "eval:$code");
        is $t->press('F1')->term->view_start, $view, $code;
    }
};

subtest 'eval copies, pastes and reports errors' => sub {
    my $t = terminal(
        'eval',
        'keysym.F1' => 'eval:selection_to_clipboard; paste_clipboard',
        'keysym.F2' => 'eval:die qq(oops)',
    );
    is select_text($t, 'text')->press(qw(F2 F1))->sent, 'text';
    like join(q{}, $t->warnings), qr/oops/;
};

subtest 'a list binds a run of keys' => sub {
    my $t = terminal('keysym-list', 'keysym.M-0x61' => 'list|<|xyz|>');
    is $t->press(qw(M-a M-c M-d))->sent, "<x><z>\ed";
};

finish;
