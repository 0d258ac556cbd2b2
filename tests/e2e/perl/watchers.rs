//! Timers and the other watchers.

use super::*;

#[track_caller]
fn logs(code: &str, expected: &str) {
    let term = headless();
    term.perl(code);
    wait_for_log(&term, expected);
}

#[test]
fn a_timer_repeats_until_it_is_stopped() {
    logs(
        "my $n; $w = urxvt::timer->new->after (0.01, 0.01)->cb (sub { push @log, ++$n; $_[0]->stop if $n == 3 })",
        "1,2,3",
    );
    logs(
        "my $n; $w = urxvt::timer->new->interval (0.01)->cb (sub { push @log, ++$n; undef $w if $n == 2 })",
        "1,2",
    );
}

#[test]
fn timers_fire_in_order_of_time_unless_dropped() {
    logs(
        "sub note { my $text = shift; urxvt::timer->new->cb (sub { push @log, $text }) }
         note ('dropped'); @w = (note ('set')->set (urxvt::NOW + 0.6), note ('start')->start (urxvt::NOW + 0.3), note ('new'),
         note ('stopped')->stop, note ('never')->after (1e300)); push @log, $w[0]->at > $w[1]->at",
        "1,new,start,set",
    );
}

#[test]
fn an_io_watcher_reports_what_is_ready() {
    logs(
        "pipe $r, $o; $w = urxvt::iow->new->fd (fileno $o)->events (urxvt::EV_WRITE)->start->cb (sub {
             push @log, $_[1]; return $_[0]->stop if $_[1] == urxvt::EV_READ;
             syswrite $o, 'x'; $_[0]->stop->fd (fileno $r)->events (urxvt::EV_READ)->start })",
        "2,1",
    );
}

#[test]
fn an_idle_watcher_runs_when_nothing_else_does() {
    logs(
        "$w = urxvt::iw->new->start->cb (sub { push @log, ref $_[0]; $_[0]->stop })",
        "urxvt::iw",
    );
}

#[test]
fn a_process_watcher_gets_the_status() {
    logs(
        "$pid = $term->exec_async ('sh', '-c', 'exit 7');
         $w = urxvt::pw->new->start ($pid)->cb (sub { push @log, $_[1] >> 8, $_[0]->rstatus >> 8, $_[0]->rpid == $pid })",
        "7,7,1",
    );
}

#[test]
fn anyevent_runs_on_our_loop() {
    logs(
        "require AnyEvent; pipe $r, $o; my $term = $term;
         $w = AnyEvent->timer (after => 0.01, cb => sub { push @log, $AnyEvent::MODEL; syswrite $o, 'x';
         $w = AnyEvent->io (fh => $r, poll => 'r', cb => sub { push @log, 'io';
         $w = AnyEvent->idle (cb => sub { push @log, 'idle';
         $w = AnyEvent->child (pid => $term->exec_async ('false'), cb => sub { push @log, $_[1] >> 8 }) }) }) })",
        "urxvt::anyevent,io,idle,1",
    );
}

#[test]
fn extensions_load_xs_modules_and_wait_for_their_own_children() {
    logs(
        "require POSIX; require Encode; push @log, POSIX::floor (2.5), length Encode::encode ('UTF-16', 'a'),
         `printf hi`, system ('false') >> 8; my $pid = fork || POSIX::_exit (3); push @log, waitpid ($pid, 0) == $pid, $? >> 8",
        "2,4,hi,1,1,3",
    );
}

#[test]
fn an_active_watcher_outlives_the_last_terminal() {
    let code = "$::w = urxvt::timer->new->interval (0.01)->cb (sub { return if urxvt::termlist; warn 'alone'; undef $::w })";
    let output = Rig::new().run("urxvt", &["--perl-eval", code, "-e", "true"]);
    assert_eq!(
        (output.status, output.stderr.as_str()),
        (0, "urxvt: alone\n")
    );
}
