# The Perl that the benchmark times.

sub on_add_lines {
   my ($self, $text) = @_;
   $self->scr_add_lines($text =~ tr/a-e/A-E/r);
   1
}

sub on_osc_seq_perl {
   my ($self) = @_;
   my $term = $self->{term};
   $self->{length} += length $term->ROW_t($_) for $term->top_row .. $term->nrow - 1;
   1
}
