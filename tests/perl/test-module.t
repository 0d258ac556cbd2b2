# urxvt::test itself, and through it the terminal without X.

use strict;
use warnings;
use utf8;

use Test::More;
use urxvt::test;

sub terminal { my (@options) = @_; return urxvt::test->new(geometry => '20x4', @options) }

subtest 'output lands on the screen' => sub {
    my $t = terminal()->print("héllo\t!\n漢字\e]2;a title\a");
    is_deeply [ $t->rows ], [ 'héllo   !', '漢字', q{}, q{} ];
    is $t->title, 'a title';
    is $t->print("\e[6n")->sent, "\e[2;5R";
    is $t->sent, q{}, 'what was sent is only given once';
};

subtest 'keys are encoded and bound' => sub {
    my $t = terminal(resources => { 'keysym.C-S-V' => 'string:bound' });
    is $t->type("aé Z\n")->sent,                     "aé Z\r";
    is $t->press(qw(C-c M-x S-a Up F1 C-S-v))->sent, "\x03\exA\e[A\e[11~bound";
    ok !eval { $t->press('C-nothing') }, 'an unknown key croaks';
    like $@, qr/cannot press C-nothing: there is no key called 'nothing'/;
};

subtest 'the mouse selects and pastes' => sub {
    my $t = terminal()->print('one two three');
    is $t->click(0, 5, count => 2)->selection, 'two';
    ok $t->rendition(0, 5) != $t->rendition(0, 0), 'the selection is highlighted';
    is $t->drag([ 0, 0 ], [ 0, 5 ])->selection, 'one t';
    is $t->click(1, 1, button => 2)->sent,      'one t';
    is $t->press('C-M-c')->clipboard,           'one t';
};

subtest 'the mouse is reported' => sub {
    my $t = terminal()->print("\e[?1003h\e[?1006h");
    is $t->click(1, 2, button => 3, modifiers => 'C')->sent, "\e[<18;3;2M\e[<18;3;2m";
    is $t->hover(2, 4)->sent,                                "\e[<35;5;3M";
};

subtest 'pastes, focus and size reach the program' => sub {
    my $t = terminal()->print("\e[?2004h\e[?1004h");
    is $t->paste("a\nb")->focus(1)->focus(0)->sent, "\e[200~a\rb\e[201~\e[I\e[O";
    is $t->resize(30, 2)->print("\e[18t")->sent,    "\e[8;2;30t";
};

subtest 'overlays are read apart and on the screen' => sub {
    my $t   = terminal()->print('underneath');
    my $box = $t->term->overlay_simple(0, 0, "a\nbc");
    is_deeply [ $t->overlays ], ["a\nbc"];
    is $t->row(0), '╔══╗rneath';
    $box->hide;
    is_deeply [ $t->overlays ], [];
};

subtest 'a real program runs while the test waits' => sub {
    my $t = terminal(command => [ 'sh', '-c', 'read word; echo "got $word"' ]);
    $t->type("it\n");
    ok $t->wait_for(sub { $t->text eq "it\ngot it" });
    ok !$t->wait_for(sub { 0 }, 0.01), 'waiting gives up';
};

subtest 'calls that need X croak, and failing hooks are heard of' => sub {
    my $t = terminal();
    for my $call (qw(XInternAtom XMapWindow XKeysymToKeycode new_img_from_file)) {
        ok !eval { $t->term->$call(1); 1 }, $call;
        like $@, qr/^this call needs an X display, and the terminal is headless at /;
    }
    terminal(extensions => ['no-such-extension']);
    like join(q{}, $t->warnings), qr/no-such-extension/;
};

subtest 'a terminal closes with its object' => sub {
    my $count = () = urxvt::termlist();
    my $t     = terminal();
    ok $t->is_open;
    undef $t;
    is scalar(() = urxvt::termlist()), $count;
};

done_testing;
