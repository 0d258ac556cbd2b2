package urxvt::term::extension;

# The base class of extensions. There is one object for each extension in each terminal.

use strict;
use warnings;
no warnings qw(numeric uninitialized);

our $AUTOLOAD;

# Any other method is the terminal's. xs/hooks.c makes a forwarder on first use, to keep later calls quick.
sub AUTOLOAD {    ## no critic (ProhibitAutoloading, RequireArgUnpacking)
    my $forwarder = _forwarder($AUTOLOAD =~ s/.*:://sr);
    *{ urxvt::_glob($AUTOLOAD) } = $forwarder;
    goto &$forwarder;
}

sub DESTROY { return }

sub _hook_number {
    my ($name) = @_;
    my $current = uc $name eq 'KEYBOARD_COMMAND' ? 'USER_COMMAND' : uc $name;
    return $urxvt::HOOKTYPE{$current} // Carp::croak("unsupported hook type '$name'");
}

# A subscription is a callback and the object that it is called on. One that has ended has no callback.
sub _subscribe {
    my ($term, $type, $owner, $callback) = @_;
    $term->set_should_invoke($type, 1) if !$term->{_hook}[$type]{$owner};
    my $call = $term->{_hook}[$type]{$owner} //= [ undef, $term->{_pkg}{$owner} || $term ];
    _list_calls($term, $type);
    $call->[0] = $callback;
    return;
}

# Once the terminal has closed there is nothing to do.
sub _unsubscribe {
    my ($term, $type, $owner) = @_;
    my $call = $term && $term->{_hook} && delete $term->{_hook}[$type]{$owner} or return;
    $term->set_should_invoke($type, -1);
    _list_calls($term, $type);
    undef $call->[0];
    return;
}

# The list is replaced, never changed, as an event may be running through it.
sub _list_calls {
    my ($term, $type) = @_;
    my $subscribers = $term->{_hook}[$type];
    $term->{_calls}[$type] = [ @$subscribers{ sort keys %$subscribers } ];
    return;
}

sub _term {
    my ($self) = @_;
    return $self->{term} // Carp::croak('this extension has no terminal any more');
}

sub enable {
    my ($self, %callbacks) = @_;
    _subscribe(_term($self), _hook_number($_), $self->{_pkg}, $callbacks{$_}) for sort keys %callbacks;
    return;
}

sub disable {
    my ($self, @names) = @_;
    _unsubscribe($self->{term}, _hook_number($_), $self->{_pkg}) for @names;
    return;
}

my $guards_made = 0;

sub on {
    my ($self, %callbacks) = @_;
    my %by_type = map { _hook_number($_) => $callbacks{$_} } keys %callbacks;
    my $owner   = sprintf 'guard %09d', ++$guards_made;
    Scalar::Util::weaken(my $term = _term($self));
    while (my ($type, $callback) = each %by_type) {
        _subscribe($term, $type, $owner, sub { shift; $callback->($self, @_) });
    }
    return urxvt::destroy_hook { _unsubscribe($term, $_, $owner) for keys %by_type };
}

# In resource names and actions, a leading "%" stands for the extension's name.
sub _expand {
    my ($self, $pattern, $followed_by) = @_;
    return $pattern =~ s/^%(?=$followed_by)/$self->{_name}/r;
}

sub bind_action {
    my ($self, $key, $action) = @_;
    return _term($self)->bind_action($key, _expand($self, $action, ':'));
}

sub x_resource {
    my ($self, $name) = @_;
    return _term($self)->x_resource(_expand($self, $name, '[.]|$'));
}

sub x_resource_trimmed {
    my ($self, $name) = @_;
    return ($self->x_resource($name) // q{}) =~ s/\s+\z//ar;
}

sub x_resource_boolean {
    my ($self, $name) = @_;
    return _term($self)->x_resource_boolean(_expand($self, $name, '[.]|$'));
}

1;
