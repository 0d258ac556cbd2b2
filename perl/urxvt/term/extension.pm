package urxvt::term::extension;

# The base class of extensions. There is one object for each extension in each terminal.

use strict;
use warnings;
no warnings qw(numeric uninitialized);

our $AUTOLOAD;

# Any other method is the terminal's. A forwarder is made on first use, to keep later calls quick.
sub AUTOLOAD {    ## no critic (ProhibitAutoloading, RequireArgUnpacking)
    my $method    = $AUTOLOAD =~ s/.*:://sr;
    my $forwarder = sub {
        my $term = shift->{term} // Carp::croak("$method called on an extension that has no terminal");
        return $term->$method(@_);
    };
    *{ urxvt::_glob($AUTOLOAD) } = $forwarder;
    goto &$forwarder;
}

sub DESTROY { return }

sub _hook_number {
    my ($name) = @_;
    my $current = uc $name eq 'KEYBOARD_COMMAND' ? 'USER_COMMAND' : uc $name;
    return $urxvt::HOOKTYPE{$current} // Carp::croak("unsupported hook type '$name'");
}

sub _subscribe {
    my ($term, $type, $owner, $callback) = @_;
    $term->set_should_invoke($type, 1) if !exists $term->{_hook}[$type]{$owner};
    $term->{_hook}[$type]{$owner} = $callback;
    return;
}

# Once the terminal has closed there is nothing to do.
sub _unsubscribe {
    my ($term, $type, $owner) = @_;
    my $hooks = $term && $term->{_hook} && $term->{_hook}[$type];
    return if !$hooks || !exists $hooks->{$owner};
    $term->set_should_invoke($type, -1);
    delete $hooks->{$owner};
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

sub x_resource_boolean {
    my ($self, $name) = @_;
    return _term($self)->x_resource_boolean(_expand($self, $name, '[.]|$'));
}

1;
