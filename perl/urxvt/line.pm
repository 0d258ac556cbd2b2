package urxvt::line;

# A logical line: the rows from `beg` to `end`, joined where the text wrapped.

use strict;
use warnings;
no warnings qw(numeric uninitialized);

sub beg { my ($self) = @_; return $self->{beg} }
sub end { my ($self) = @_; return $self->{end} }
sub l   { my ($self) = @_; return $self->{len} }

sub t {
    my ($self, @new) = @_;
    my ($term, $beg, $end, $ncol) = @$self{qw(term beg end ncol)};
    if (@new) {
        my $row = $beg;
        $term->ROW_t($row++, $_) for unpack "(a$ncol)*", substr $new[0] // q{}, 0, ($end - $beg + 1) * $ncol;
    }
    return if !defined wantarray;
    return substr join(q{}, map { $term->ROW_t($_) } $beg .. $end), 0, $self->{len};
}

sub r {
    my ($self, @new) = @_;
    my ($term, $beg, $end, $ncol) = @$self{qw(term beg end ncol)};
    if (@new) {
        (Scalar::Util::reftype($new[0]) // q{}) eq 'ARRAY' or Carp::croak('array reference expected');
        my @unwritten = @{ $new[0] };
        $term->ROW_r($_, [ splice @unwritten, 0, $ncol ]) for $beg .. $end;
    }
    return if !defined wantarray;
    my $renditions = $term->ROW_r($beg) // [];
    push @$renditions, map { @$_ } map { $term->ROW_r($_) } $beg + 1 .. $end;
    $#$renditions = $self->{len} - 1;
    return $renditions;
}

sub offset_of {
    my ($self, $row, $col) = @_;
    return $self->{ncol} * ($row - $self->{beg}) + $col;
}

sub coord_of {
    my ($self, $offset) = @_;
    my $rows = int($offset / $self->{ncol});
    return ($self->{beg} + $rows, int($offset) - $rows * $self->{ncol});
}

1;
