package urxvt::legacy;

# Names from older releases of rxvt-unicode, which extensions still use.

use strict;
use warnings;
no warnings qw(numeric uninitialized);

{
    no warnings 'once';
    *urxvt::EVENT_NONE  = \&urxvt::EV_NONE;
    *urxvt::EVENT_READ  = \&urxvt::EV_READ;
    *urxvt::EVENT_WRITE = \&urxvt::EV_WRITE;

    *urxvt::term::XChangeWindowProperty = \&urxvt::term::XChangeProperty;
    *urxvt::term::is_longer             = \&urxvt::term::ROW_is_longer;
    *urxvt::term::parse_keysym          = \&urxvt::term::bind_action;

    *urxvt::term::proxy:: = *urxvt::term::extension::;
}

sub urxvt::safe : prototype() {
    return $< == $> && (split q{ }, $()[0] == (split q{ }, $))[0];
}

sub urxvt::wcswidth : prototype($) {
    my ($string) = @_;
    my $term = $urxvt::TERM // urxvt::termlist() // Carp::croak('wcswidth needs a terminal, for its locale');
    return $term->strwidth($string);
}

sub urxvt::term::nsaved {
    my ($self) = @_;
    return -$self->top_row;
}

# The rest work on one bordered overlay that the terminal keeps.

sub urxvt::term::scr_overlay {
    my ($self, $x, $y, $text) = @_;
    $self->{_kept_overlay} = $self->overlay_simple($x, $y, $text);
    return;
}

sub urxvt::term::scr_overlay_new {
    my ($self, $x, $y, $width, $height) = @_;
    $self->{_kept_overlay} = $self->overlay($x, $y, $width, $height);
    return;
}

sub urxvt::term::scr_overlay_set {
    my ($self, $x, $y, $text) = @_;
    my $overlay = $self->{_kept_overlay} or return;
    return $overlay->set($x, $y, $text);
}

sub urxvt::term::scr_overlay_set_char {
    my ($self, $x, $y, $code, $rendition) = @_;
    my $overlay = $self->{_kept_overlay} or return;
    return $overlay->set($x, $y, chr $code, [ $rendition // urxvt::OVERLAY_RSTYLE ]);
}

sub urxvt::term::scr_overlay_off {
    my ($self) = @_;
    delete $self->{_kept_overlay};
    return;
}

1;
