package urxvt;

# The package urxvt: its variables, its messages, and the path from an event to the hooks.
# Functions that are not found under perl/ are defined in src/perl/, but for _run_hooks in xs/hooks.c.

use strict;
use warnings;

# Extensions pass undef and text for numbers, and urxvt takes them in silence. So does each module here.
no warnings qw(numeric uninitialized);

# Extensions use these two, and Carp, without loading them.
use List::Util   ();
use Scalar::Util ();

# Carp would take a sixth of Perl's start, so it is loaded when one of its functions is first called.
sub Carp::carp;
sub Carp::cluck;
sub Carp::confess;
sub Carp::croak;
sub Carp::longmess;
sub Carp::shortmess;

sub Carp::AUTOLOAD {    ## no critic (ProhibitAutoloading, RequireArgUnpacking, RequireFinalReturn)
    no warnings 'once';
    my $name = $Carp::AUTOLOAD;
    {
        local ($@, $!) = (undef, 0);
        require Carp;
    }
    defined &$name or die "Undefined subroutine &$name called\n";
    goto &$name;
}

our $VERSION = 1;

our ($TERM, @TERM_INIT, @TERM_EXT);
our $RESNAME  = 'urxvt';
our $RXVTNAME = 'urxvt';
our $RESCLASS = 'URxvt';
our $LIBDIR   = _library_folder();
our $NOCHAR   = chr 0xffff;
our %OPTION   = _options();
our @HOOKNAME = _hook_names();
our %HOOKTYPE = map { $HOOKNAME[$_] => $_ } 0 .. $#HOOKNAME;

# True while catch_fatal runs its block.
our $CATCHING_FATAL;

my $verbosity = 0 + ($ENV{URXVT_PERL_VERBOSITY} // 2);

# Rust knows the terminals' objects, but these references keep them alive.
my @terminals;

# The package that each extension file was compiled into.
my %package_of;

# An extension's warnings go wherever ours do, which may be to a urxvtc.
BEGIN {
    no warnings 'once';
    *CORE::GLOBAL::warn = sub { urxvt::warn(join(q{}, @_) =~ s/\n?\z/\n/r) };
}

require urxvt::compile;
require urxvt::anyevent;
require urxvt::legacy;
require urxvt::line;
require urxvt::popup;
require urxvt::postponed;
require urxvt::term;
require urxvt::term::extension;
require urxvt::term::loading;
require urxvt::watcher;

sub verbose {
    my ($level, $message) = @_;
    warn "$message\n" if $level <= $verbosity;
    return;
}

# Closes the current terminal, or keeps it from opening. Outside a hook, ends the process.
sub fatal : prototype($) {
    my ($message) = @_;
    urxvt::warn($message);
    die "fatal error, caught\n" if $CATCHING_FATAL;
    $TERM or exit 1;
    $TERM->_fail if _is_open($TERM);
    die bless {}, 'urxvt::reported';
}

sub catch_fatal : prototype(&) {
    my ($block) = @_;
    local $CATCHING_FATAL = 1;
    $block->();
    return;
}

# Prints an exception, unless that has been done. Printing can run overloading, which can die too.
sub _report {
    my ($error, $prefix) = @_;
    return if ref $error eq 'urxvt::reported';
    eval { warn $prefix // q{}, $error; 1 } or urxvt::log("urxvt: an error could not be printed\n");
    return;
}

# An object that runs a block when it is dropped.
sub destroy_hook : prototype(&) {
    my ($block) = @_;
    return bless \$block, 'urxvt::destroy_hook';
}

sub urxvt::destroy_hook::DESTROY {
    my ($block) = @_;
    return $$block->();
}

# Parses words like "Bold -Uline fg3" into a rendition mask, two colours and the words left over.
sub rend2mask {
    my ($words, $mask) = @_;
    $mask //= 0;
    my (%colors, @unknown);
    for my $word (split /\s+/, $words // q{}) {
        if (my ($ground, $index) = $word =~ /^([fb]g)[-_:]?(\d+)/i) {
            $colors{ lc $ground } = $index;
            next;
        }
        my ($is_removal, $name) = $word =~ /^([-^]?)(.*)/s;
        my $bit = urxvt->can("RS_$name");
        if    (!$bit)       { push @unknown, $name }
        elsif ($is_removal) { $mask &= ~$bit->() }
        else                { $mask |= $bit->() }
    }
    return ($mask, $colors{fg}, $colors{bg}, \@unknown);
}

# Compiles an extension file, once for all terminals, and returns its package.
sub extension_package : prototype($) {
    my ($path) = @_;
    return $package_of{$path} if $package_of{$path};

    my $name    = $path =~ s{.*/}{}sr;
    my $package = _package_name($name);
    verbose(3, "loading extension '$path' into package '$package'");
    my $source = _extension_source($path) =~ s/\A\xef\xbb\xbf//r;
    $source = urxvt::postponed::first_part($package, $path, $source) if $path =~ m{\A<bundled>/};
    ${ _glob("${package}::_NAME") } = $name;
    urxvt::compile::run($package, $path, $source) or die "$path: $@";
    return $package_of{$path} = $package;
}

sub _package_name {
    my ($extension) = @_;
    return 'urxvt::ext::' . $extension =~ s/\W/_/gr;
}

sub _glob {
    my ($name) = @_;
    no strict 'refs';    ## no critic (ProhibitNoStrict)
    return *{$name};
}

sub termlist : prototype() {
    return wantarray ? @terminals : $terminals[-1];
}

sub _adopt {
    my ($term) = @_;
    push @terminals, $term;
    return;
}

sub _is_open {
    my ($term) = @_;
    return List::Util::any { $_ == $term } @terminals;
}

# Emptying the objects is what frees the watchers and overlays kept in them, cycles or not.
sub _forget {
    my ($term) = @_;
    undef $_->[0] for map { @{ $_ // [] } } @{ $term->{_calls} };
    %$_    = () for values %{ $term->{_pkg} };
    %$term = ();
    @terminals = grep { $_ != $term } @terminals;
    return;
}

# What has to happen before the hooks of an event run.
my @prologue;
$prologue[HOOK_INIT]         = sub { $TERM->_load_extensions };
$prologue[HOOK_OSC_SEQ]      = sub { $TERM->_autoload_for(autoload_osc      => $_[0]) };
$prologue[HOOK_OSC_SEQ_PERL] = sub { $TERM->_autoload_for(autoload_osc_perl => $_[0] =~ s/;.*//sr) };

# Runs the hooks of one event, and returns whether any of them consumed it.
sub invoke {    ## no critic (RequireArgUnpacking)
    local $TERM = my $term = shift;
    my $type = shift;
    $prologue[$type]->(@_) if $prologue[$type];
    my $subscribers = $term->{_hook}[$type] or return undef;    ## no critic (ProhibitExplicitReturnUndef)
    verbose(10, "$HOOKNAME[$type] (" . join(', ', $term, map { $_ // q{} } @_) . ')') if $verbosity >= 10;

    # An action goes only to the extension that it names.
    my $calls    = $type == HOOK_ACTION ? [ $subscribers->{ _package_name(shift) } // () ] : $type;
    my $consumed = _run_hooks($term, $calls, @_);
    verbose(11, "$HOOKNAME[$type] returning <" . ($consumed // q{}) . '>') if $verbosity >= 11;
    return $consumed;
}

# The events that every word of output can raise have no prologue, and come through `invoke` only to be logged.
_trace_hooks() if $verbosity >= 10;

# For verdicts whose truth is overloaded, and can die.
sub _is_true {
    my ($verdict) = @_;
    return !!$verdict;
}

# Returns whether the event goes on to the other hooks.
sub _hook_failed {
    my ($term, $error) = @_;

    # urxvt runs hooks in a Perl loop, so a stray `next` or `last` is no error there.
    return $1 eq 'next' if !ref $error && $error =~ /\ACan't "(next|last)" outside a loop block/;

    # A grab that nothing will release locks the user out of the whole display.
    $term->ungrab if _is_open($term);
    _report($error);
    return 1;
}

# Runs `--perl-eval` or `urxvtd -e`.
sub _evaluate {
    my ($package, $origin, $code) = @_;
    return urxvt::compile::run($package, $origin, $code) || _report($@);
}

1;
