package urxvt::term;

# The methods of a terminal that are built from its other methods.

use strict;
use warnings;
no warnings qw(numeric uninitialized);

sub new {
    my (undef, $env, @argv) = @_;
    $env  or Carp::croak('urxvt::term->new needs an environment hash');
    @argv or Carp::croak('urxvt::term->new needs a program name');
    my @env    = map { "$_=$env->{$_}" } sort keys %$env;
    my $opener = $urxvt::TERM && urxvt::_is_open($urxvt::TERM) ? $urxvt::TERM : undef;
    return _open(pack('(Z*)*', @env), pack('(Z*)*', @argv), $opener);
}

sub env {
    my ($self) = @_;
    return { map { (split /=/, $_, 2)[ 0, 1 ] } grep { /^[^=]/ } $self->envv };
}

sub exec_async {
    my ($self, @command) = @_;
    return exec_async_with($self, {}, @command);
}

sub exec_async_with {
    my ($self, $setting, @command) = @_;
    my %env = (%{ $self->env }, URXVT_EXT_WINDOWID => $self->parent);
    my $pid = fork;
    return $pid if $pid // 1;

    # The child must not return into the extension, whatever goes wrong.
    eval {
        no warnings 'exec';
        if (defined(my $directory = $setting->{directory})) {
            chdir $directory or die "cannot enter $directory: $!\n";
            $env{PWD} = $directory;
        }
        if ($setting->{input}) {
            open STDIN, '<&', $setting->{input} or die "cannot give $command[0] its input: $!\n";
        }
        local %ENV = %env;
        local @SIG{qw(HUP INT QUIT PIPE TERM CHLD TSTP TTIN TTOU)} = ();
        urxvt::_unblock_signals();
        exec @command or die "cannot run $command[0]: $!\n";
    } or urxvt::_report($@);
    return urxvt::_exit(255);
}

sub resource : prototype($$;$) {
    my ($self, $name, @new) = @_;
    my ($base, $offset) = $name =~ /^(.*?)\s*\+\s*(\d+)$/s;
    return $self->_resource($base // $name, $offset // 0, @new);
}

sub x_resource_boolean {
    my ($self, $name) = @_;
    my $value = $self->x_resource($name);
    return $value =~ /^\s*(?:1|on|true|yes)\s*$/i ? 1 : 0 if defined $value;

    # Not undef, as the manual has it: `// $default` would change what existing extensions do.
    return !!0;
}

sub line {
    my ($self, $row) = @_;
    my %line = (term => $self);
    @line{qw(beg end ncol len)} = $self->_line_extent($row // 0);
    return bless \%line, 'urxvt::line';
}

sub overlay_simple {
    my ($self, $x, $y, $text) = @_;
    my @rows = split /\n/, $text;
    my $box  = $self->overlay($x, $y, List::Util::max(0, map { $self->strwidth($_) } @rows), scalar @rows);
    while (my ($index, $row) = each @rows) {
        $box->set(0, $index, $row);
    }
    return $box;
}

sub popup {
    my ($self, $event) = @_;
    return if !$self->grab($event->{time} // urxvt::CurrentTime, 1);
    return urxvt::popup->_new($self, $event);
}

1;
