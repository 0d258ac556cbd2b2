package urxvt::anyevent;

# The backend through which modules written for AnyEvent run on our event loop.

use strict;
use warnings;
no warnings qw(numeric uninitialized);

our $VERSION = '5.23';

{
    no warnings 'once';
    push @AnyEvent::REGISTRY, [ urxvt => __PACKAGE__ ];
}

sub timer {
    my (undef, %with) = @_;
    return urxvt::timer->new->cb($with{cb})->after($with{after} // 0, $with{interval} // 0);
}

sub io {
    my (undef, %with) = @_;
    my $events  = ($with{poll} =~ /r/ ? urxvt::EV_READ : 0) | ($with{poll} =~ /w/ ? urxvt::EV_WRITE : 0);
    my $watcher = urxvt::iow->new->cb($with{cb})->fd(fileno($with{fh}) // $with{fh})->events($events);

    # The file must stay open for as long as it is watched.
    $watcher->{_fh} = $with{fh};
    return $watcher->start;
}

sub idle {
    my (undef, %with) = @_;
    return urxvt::iw->new->cb($with{cb})->start;
}

sub child {
    my (undef, %with) = @_;
    my $report = sub { $with{cb}->($_[0]->rpid, $_[0]->rstatus) };
    return urxvt::pw->new->cb($report)->start($with{pid});
}

sub one_event {
    Carp::croak('a blocking wait would freeze the terminal: give the condition variable a callback');
}

# What AnyEvent 6 and later call it.
sub _poll { return one_event() }

1;
