# The extensions that run a command when the program asks.

use strict;
use warnings;
use utf8;

use FindBin ();
use lib "$FindBin::Bin/lib";

use Bundled qw(terminal has_run finish);
use Test::More;

subtest 'the bell runs a shell command' => sub {
    has_run terminal('bell-command', 'bell-command' => q{record 'a b' c})->print("\a"), '[a b][c]';
};

subtest 'each kind of notification is shown, and its text stays text' => sub {
    my $t     = terminal('notifications');
    my $start = '[--app-name=urxvt][--]';
    has_run $t->print("\e]9;4;1;50\a\e]9;-u \$(id) é\a"), $start . '[-u $(id) é][]';
    has_run $t->print("\e]777;notify;a;b; c && d\a"),     $start . '[a][b; c && d]';
    has_run $t->print("\e]777;notify;a;<b>\\n\a"),        $start . '[a][&lt;b&gt;\\\\n]';
    has_run $t->print("\e]99;i=x:d=0;ti\a\e]99;i=x:d=0;tle\a\e]99;i=x:p=body:e=1;w6k=\a"), $start . '[title][é]';
    has_run $t->focus(1)->print("\e]99;o=unfocused;no\a\e]99;;yes\a"),                     $start . '[yes][]';
};

subtest q{the user's command is never given an option} => sub {
    my $t = terminal('notifications', 'notifications.command' => 'record -t 5');
    has_run $t->print("\e]777;notify;-x;<b>\a"), '[-t][5][ -x][<b>]';
};

subtest 'a flood of notifications shows only a few' => sub {
    my $count = 0;

    # With the clock stopped, no credit comes back however slow the machine is.
    no warnings qw(once redefine);
    local *urxvt::NOW              = sub : prototype() { 1e9 };
    local *urxvt::term::exec_async = sub { $count++; 0 };
    terminal('notifications')->print("\e]9;again\a" x 500);
    is $count, 5;
};

subtest q{a question is answered without the asker's text} => sub {
    my $t        = terminal('notifications');
    my $features = "p=?;o=always,unfocused,invisible:p=title,body\e\\";
    is $t->print("\e]99;i=12:p=?;\e\\")->sent,     "\e]99;i=12:$features";
    is $t->print("\e]99;i=reboot:p=?;\e\\")->sent, "\e]99;i=0:$features";
};

finish;
