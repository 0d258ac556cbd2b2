package urxvt::test;

# Drives a headless terminal from a test script. docs/testing.md is its manual.
# The functions whose names start with an underscore and are not here are in src/perl/testing.rs.

use strict;
use warnings;

# A plain perl has no terminal in it, so the script starts again in one that has.
BEGIN {
    if (!defined &_run_loop) {
        my $urxvt = $ENV{URXVT} // 'urxvt';
        local $ENV{PERL5LIB} = join ':', grep { !ref } @INC;
        exec {$urxvt} $urxvt, '--test', $0 or die "urxvt::test cannot run $urxvt: $!\n";
    }
}

use B           ();
use Carp        qw(croak);
use File::Spec  ();
use File::Temp  ();
use Time::HiRes ();

# In milliseconds. Events within a gesture are close enough for a double click; gestures are not.
my $WITHIN_GESTURE   = 100;
my $BETWEEN_GESTURES = 10_000;

# In seconds: how long wait_for tries, and how long it lets the terminal run between two looks.
my $PATIENCE = 20;
my $TURN     = 0.002;

my %MODIFIER_MASK = (S => urxvt::ShiftMask(), C => urxvt::ControlMask(), M => urxvt::Mod1Mask());
my %IS_OPTION     = map { $_ => 1 } qw(extensions lib resources geometry command env options);

my @warnings;

my $print_warning = \&urxvt::warn;

sub _keep_warning : prototype($) {
    my ($message) = @_;
    push @warnings, $message;
    return $print_warning->($message);
}

# Runs a script as perl would, END blocks included, and exits with its status.
sub _run {
    my ($script) = @_;
    local *0 = \$script;
    no warnings 'redefine';
    local *urxvt::warn = \&_keep_warning;

    my $has_finished = eval { _load($script); 1 };
    print {*STDERR} $@ if !$has_finished;
    $_->destroy for urxvt::termlist();

    # END blocks read and change the status here. A local one would be put back before the exit.
    $? = $has_finished ? 0 : 255;    ## no critic (RequireLocalizedPunctuationVars)
    my $end_blocks = B::end_av();
    $_->object_2svref->() for $end_blocks->isa('B::AV') ? $end_blocks->ARRAY : ();
    exit $?;
}

sub _load {
    my ($script) = @_;
    -f -r $script or die "urxvt: cannot read the test $script: " . ($! || 'not a file') . "\n";

    package main;    ## no critic (ProhibitMultiplePackages)
    do(File::Spec->file_name_is_absolute($script) ? $script : "./$script");
    die $@ if $@;    ## no critic (RequireCarping)
    return;
}

sub new {
    my ($class, %option) = @_;
    $IS_OPTION{$_} or croak "urxvt::test->new has no option '$_'" for sort keys %option;

    # An empty home keeps the resources and extensions of whoever runs the test out of it.
    my $home = File::Temp->newdir;
    my %env  = (%ENV, HOME => "$home", XAPPLRESDIR => "$home", LC_ALL => 'C.UTF-8');
    delete @env{qw(DISPLAY XENVIRONMENT URXVT_PERL_LIB XDG_CONFIG_HOME XDG_DATA_HOME)};
    %env = (%env, %{ $option{env} // {} });

    my @arguments = _arguments(%option);
    utf8::is_utf8($_) and utf8::encode($_) for @arguments;
    my $term = urxvt::term->new(\%env, 'urxvt', @arguments);
    my $self = bless { term => $term, home => $home, time => 0 }, $class;
    _sent($term);
    return $self->_settle;
}

sub _arguments {
    my (%option)  = @_;
    my $resources = $option{resources} // {};
    my @arguments = ('--headless', '-geometry', $option{geometry} // '80x24');

    # The code gives the terminal a Perl object even if it loads no extension.
    push @arguments, '--perl-ext-common', q{}, '--perl-eval', '1';
    push @arguments, '-pe',        join ',', @{ $option{extensions} } if $option{extensions};
    push @arguments, '--perl-lib', File::Spec->rel2abs($option{lib})  if defined $option{lib};
    push @arguments, '-xrm',       "URxvt.$_: $resources->{$_}" for sort keys %$resources;
    push @arguments, @{ $option{options} // [] };
    push @arguments, $option{command} ? ('-hold', '-e', @{ $option{command} }) : ('-pty-fd', -1);
    return @arguments;
}

sub DESTROY {
    my ($self) = @_;
    $self->{term}->destroy if $self->is_open;
    return;
}

sub term    { my ($self) = @_; return $self->{term} }
sub home    { my ($self) = @_; return "$self->{home}" }
sub is_open { my ($self) = @_; return urxvt::_is_open($self->{term}) }

# Draws a frame, so that the hooks which belong to one have run before the test looks.
sub _settle {
    my ($self) = @_;
    _draw($self->{term}) if $self->is_open;
    return $self;
}

sub _tick {
    my ($self, $milliseconds) = @_;
    return $self->{time} += $milliseconds;
}

# What the program and the user do.

sub print {    ## no critic (ProhibitBuiltinHomonyms)
    my ($self, @texts) = @_;

    # A tty turns a newline into both characters.
    my $text = join(q{}, @texts) =~ s/\n/\r\n/gr;
    $self->{term}->cmd_parse($self->{term}->locale_encode($text));
    return $self->_settle;
}

sub press {
    my ($self, @chords) = @_;
    for my $chord (@chords) {
        _press($self->{term}, $self->_tick($WITHIN_GESTURE), $chord);
        $self->_settle;
    }
    return $self;
}

sub type {
    my ($self, $text) = @_;
    for my $character (split //, $text =~ tr/\n/\r/r) {
        _type($self->{term}, $self->_tick($WITHIN_GESTURE), $character);
        $self->_settle;
    }
    return $self;
}

sub paste {
    my ($self, $text) = @_;
    _paste($self->{term}, $text);
    return $self->_settle;
}

sub click {
    my ($self, $row, $col, %how) = @_;
    $self->_tick($BETWEEN_GESTURES);
    for (1 .. $how{count} // 1) {
        $self->_use_pointer(press   => $row, $col, %how);
        $self->_use_pointer(release => $row, $col, %how, is_down => 1);
    }
    return $self;
}

sub drag {
    my ($self, $from, $to, %how) = @_;
    $self->_tick($BETWEEN_GESTURES);
    $self->_use_pointer(press   => @$from, %how);
    $self->_use_pointer(move    => @$to,   %how, is_down => 1);
    $self->_use_pointer(release => @$to,   %how, is_down => 1);
    return $self;
}

sub hover {
    my ($self, $row, $col, %how) = @_;
    return $self->_use_pointer(move => $row, $col, %how);
}

sub _use_pointer {
    my ($self, $action, $row, $col, %how) = @_;
    my $term   = $self->{term};
    my $button = $how{button} // 1;
    my $state  = $how{is_down} && $button <= 5 ? urxvt::Button1Mask() << $button - 1 : 0;
    for my $letter (($how{modifiers} // q{}) =~ /[^-]/g) {
        $state |= $MODIFIER_MASK{$letter} // croak "the modifiers are C, S and M, not '$letter'";
    }
    my $x = $col * $term->fwidth;
    my $y = $row * $term->fheight;
    _point($term, $self->_tick($WITHIN_GESTURE), $action, $button, $state, $x, $y);
    return $self->_settle;
}

sub focus {
    my ($self, $has_focus) = @_;
    $self->{term}->focus($has_focus // 1);
    return $self->_settle;
}

sub resize {
    my ($self, $columns, $rows) = @_;
    _resize($self->{term}, $columns, $rows);
    return $self->_settle;
}

sub wait_for {
    my ($self, $condition, $seconds) = @_;
    my $deadline = Time::HiRes::time() + ($seconds // $PATIENCE);
    my $result;
    until ($result = $condition->()) {
        last if Time::HiRes::time() > $deadline;
        _run_loop($TURN);
    }
    return $result;
}

# What can be seen.

sub rows {
    my ($self) = @_;
    return _shown($self->_settle->{term});
}

sub row {
    my ($self, $row) = @_;
    return ($self->rows)[$row];
}

sub text {
    my ($self) = @_;
    return join("\n", $self->rows) =~ s/\n+\z//r;
}

sub rendition {
    my ($self, $row, $col) = @_;
    my $term = $self->_settle->{term};
    return _shown_renditions($term)->[ $row * $term->ncol + $col ];
}

sub overlays {
    my ($self) = @_;
    return map { join "\n", @$_ } _overlays($self->{term});
}

sub selection { my ($self) = @_; return $self->{term}->selection }

sub clipboard {
    my ($self) = @_;
    return _clipboard($self->{term});
}

sub title { my ($self) = @_; return _title($self->{term}) }

sub sent {
    my ($self) = @_;
    return $self->{term}->locale_decode(_sent($self->{term}));
}

sub warnings {
    return splice @warnings;
}

1;
