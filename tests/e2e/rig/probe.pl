# Evaluates Perl that a test sends, inside the terminal. A request and its reply are a line of JSON each.
package probe;

use strict;
use warnings;
no warnings qw(once);

use IO::Socket::UNIX ();
use JSON::PP ();

our ($term, $self, %keep);

sub evaluate {
   my ($code) = @_;
   return eval "no strict; no warnings; $code";    ## no critic (ProhibitStringyEval)
}

sub show {
   my ($value) = @_;
   return 'undef' if !defined $value;
   return '[' . join(',', map { show($_) } @$value) . ']' if ref $value eq 'ARRAY';
   return '{' . join(',', map { "$_=>" . show($value->{$_}) } sort keys %$value) . '}' if ref $value eq 'HASH';
   return ref $value || "$value";
}

sub on_start {
   my ($extension) = @_;
   my $json = JSON::PP->new->utf8->allow_nonref;
   my $socket = IO::Socket::UNIX->new(Peer => $extension->env->{E2E_FOLDER} . '/probe') or die "probe: $!\n";

   $extension->{watcher} = urxvt::iow->new->fd(fileno $socket)->events(urxvt::EV_READ())->start->cb(sub {
      my ($watcher) = @_;
      my $request = <$socket> // return $watcher->stop;
      local $self = $extension;
      local $term = local $urxvt::TERM = $extension->{term};
      my @values = evaluate($json->decode($request));
      print {$socket} $json->encode($@ ? [1, "$@"] : [0, join ',', map { show($_) } @values]), "\n";
   });
   return;
}

sub attach {
   return $urxvt::TERM->register_package(__PACKAGE__);
}

1;
