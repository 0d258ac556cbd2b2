package urxvt::watcher;

# What timers and I/O, idle and process watchers share: the callback.

use strict;
use warnings;

@urxvt::timer::ISA = @urxvt::iow::ISA = @urxvt::iw::ISA = @urxvt::pw::ISA = (__PACKAGE__);

sub cb {
    my ($self, $callback) = @_;
    $self->{_cb} = $callback;
    return $self;
}

sub _fire {
    my ($self, @details) = @_;
    my $class    = ref $self;
    my $callback = $self->{_cb} // return;

    eval { $callback->($self, @details); 1 }
        or urxvt::_report($@, "$class callback evaluation error: ");
    return;
}

1;
