package urxvt::popup;

# A menu. It is shown by a terminal of its own, in which the extension urxvt-popup draws the items.

use strict;
use warnings;
no warnings qw(numeric uninitialized);

# The menu that is being opened, for urxvt-popup to find.
our $self;

my %ITEM_LOOK  = (normal => "\e[0;30;47m", hover => "\e[0;30;46m", active => "\e[m");
my $TITLE_LOOK = "\e[38;5;11;44m";

my @WINDOW_OPTIONS = (
    '-bl', '-override-redirect',
    '-b'                => 1,
    '-bd'               => 'grey80',
    '-sl'               => 0,
    '-pty-fd'           => -1,
    '-pe'               => 'urxvt-popup',
    '--perl-ext-common' => q{},
    '--perl-lib'        => q{},
);

sub _new {
    my ($class, $term, $event) = @_;
    my $menu = bless { term => $term, event => $event }, $class;
    Scalar::Util::weaken($menu->{term});
    return $menu;
}

sub add_item {
    my ($menu, $item) = @_;
    $item->{rend}{$_} //= $ITEM_LOOK{$_} for keys %ITEM_LOOK;
    $item->{render} ||= sub { $_[0]{text} };
    return push @{ $menu->{item} }, $item;
}

# Adds an item that does not react to the pointer.
sub _add_label {
    my ($menu, $look, %item) = @_;
    return $menu->add_item({ %item, rend => { map { $_ => $look } keys %ITEM_LOOK }, activate => sub { } });
}

sub add_title {
    my ($menu, $title) = @_;
    return $menu->_add_label($TITLE_LOOK, text => $title);
}

sub add_separator {
    my ($menu, $character) = @_;
    my $rule = ($character || '=') x $menu->{term}->ncol;
    return $menu->_add_label($ITEM_LOOK{normal}, text => q{}, render => sub { $rule });
}

sub add_button {
    my ($menu, $text, $callback) = @_;
    return $menu->add_item({ activate => $callback, text => $text, type => 'button' });
}

sub add_toggle {
    my ($menu, $text, $is_on, $callback) = @_;
    my $flip = sub {
        my (undef, $item) = @_;
        $callback->($item->{value} = !$item->{value});
    };
    my $draw = sub { sprintf '%s %s', $_[0]{value} ? '*' : q{ }, $text };
    return $menu->add_item({ activate => $flip, render => $draw, text => "  $text", type => 'button', value => $is_on });
}

sub show {
    local ($self) = @_;
    my $owner = $self->{term};

    # The items are drawn in the owner's encoding.
    my %env = (%{ $owner->env }, LC_CTYPE => $owner->locale);
    delete $env{LC_ALL};

    my @place  = ('-display' => $owner->display_id, '--transient-for' => $owner->parent);
    my $window = urxvt::term->new(\%env, 'popup', @place, @WINDOW_OPTIONS);
    if (!$window || !delete $window->{urxvt_popup_init_done}) {
        $window->destroy if $window;
        die "the popup menu cannot be shown: the extension urxvt-popup did not start\n";
    }

    # A menu closes with its owner.
    Scalar::Util::weaken($window);
    $owner->{_popup} = urxvt::destroy_hook { $window->destroy if $window && urxvt::_is_open($window) };
    return;
}

sub DESTROY {
    my ($menu) = @_;
    $menu->{term}->ungrab if $menu->{term} && urxvt::_is_open($menu->{term});
    return;
}

1;
