package urxvt::term;    ## no critic (RequireFilenameMatchesPackage)

# How extensions become attached to a terminal. Rust finds their files and reads their META lines.

use strict;
use warnings;
no warnings qw(numeric uninitialized);

sub scan_extensions {
    my ($self) = @_;
    return if $self->{meta};
    my $meta = $self->{meta} = { ext => {}, resource => {} };
    for my $found ($self->_catalog) {
        my $name      = $found->{name};
        my %resources = map { $_->[0] => [ $name, @$_[ 1, 2 ] ] } @{ $found->{resources} };
        $meta->{ext}{$name} = { dir => $found->{dir}, resource => \%resources, binding => $found->{bindings} };
        $meta->{resource}{$_} = $resources{$_} for keys %resources;
        for my $kind (qw(autoload_osc autoload_osc_perl)) {
            push @{ $meta->{$kind}{$_} }, [$name] for @{ $found->{$kind} };
        }
    }
    return;
}

sub register_package {
    my ($self, $package, $argv) = @_;
    return if $self->{_pkg}{$package};
    urxvt::verbose(6, "register package $package to $self");

    @{ urxvt::_glob("${package}::ISA") } = ('urxvt::term::extension');
    my $name      = ${ urxvt::_glob("${package}::_NAME") };
    my $extension = bless { term => $self, argv => $argv, _name => $name, _pkg => $package }, $package;
    Scalar::Util::weaken($extension->{term});
    $self->{_pkg}{$package} = $extension;

    # The old name comes first, so that an extension with both is called by the new one.
    for my $hook ('keyboard_command', map { lc } @urxvt::HOOKNAME) {
        my $callback = $package->can("on_$hook") or next;
        $extension->enable($hook => $callback);
    }
    my $attach = $package->can('on_attach') or return;
    $attach->($extension) or urxvt::verbose(1, "$package did not attach: its on_attach returned false");
    return;
}

sub load_extension_file {
    my ($self, $path, $argv) = @_;
    return $self->register_package(urxvt::extension_package($path), $argv);
}

sub autoload_extension {
    my ($self, $name, $argv) = @_;
    return if exists $self->{ext_prohibit}{$name};
    my $path = $self->extension_path($name);
    return $self->load_extension_file($path, $argv) if defined $path;
    return urxvt::verbose(2, "perl extension '$name' not found in perl library search path");
}

# Runs one step of loading. A failure costs that step alone.
sub _attempt {
    my ($self, $step, @arguments) = @_;
    return if !urxvt::_is_open($self);
    return eval { $self->$step(@arguments); 1 } || urxvt::_report($@);
}

# Everything that comes before on_init.
sub _load_extensions {
    my ($self) = @_;
    $self->scan_extensions;
    $self->_attempt($_) for splice @urxvt::TERM_INIT;
    $self->_attempt(register_package => $_) for splice @urxvt::TERM_EXT;
    return if !urxvt::_is_open($self);

    my ($wanted, $prohibited) = $self->_extension_list(join ',', @{ delete $self->{perl_ext_3} // [] });
    $self->{ext_prohibit}{$_} = undef for @$prohibited;
    $self->set_should_invoke(urxvt::HOOK_OSC_SEQ,      1) if $self->{meta}{autoload_osc};
    $self->set_should_invoke(urxvt::HOOK_OSC_SEQ_PERL, 1) if $self->{meta}{autoload_osc_perl};

    my $code = $self->resource('perl_eval');
    for my $entry (@$wanted) {
        my ($name, @argv) = @$entry;
        $self->_attempt(autoload_extension => $name, \@argv);
        $self->_bind_declared_keys($name);
    }
    urxvt::_evaluate('urxvt', '--perl-eval resource/argument', $code) if length $code && urxvt::_is_open($self);
    return;
}

sub _bind_declared_keys {
    my ($self, $name) = @_;
    my $meta = $self->{meta} && $self->{meta}{ext}{$name} or return;
    $self->_attempt(bind_action => $_->[0], "$name:$_->[1]") for @{ $meta->{binding} };
    return;
}

# Loads the extensions that a reload has brought, each a name and its arguments, into a running terminal.
sub _add_extensions {
    my ($self, @entries) = @_;
    local $urxvt::TERM = $self;
    delete $self->{meta};
    $self->scan_extensions;
    $self->_attempt(_add_extension => @$_) for @entries;
    return;
}

sub _add_extension {
    my ($self, $name, @argv) = @_;
    my $package = urxvt::_package_name($name);
    return if $self->{_pkg}{$package};

    delete $self->{ext_prohibit}{$name};
    $self->autoload_extension($name, \@argv);
    my $extension = $self->{_pkg}{$package} or return;

    my $restore_settings = $self->_settings_restorer;
    my $pty              = $self->resource('pty_fd');
    $self->_call_own_hook($package, urxvt::HOOK_INIT);

    # One that takes the program's place, as tabbed does, would bury the program that is running.
    if ($self->resource('pty_fd') ne $pty) {
        $restore_settings->();
        $extension->disable(@urxvt::HOOKNAME);
        delete $self->{_pkg}{$package};
        return urxvt::verbose(1, "the extension $name is only loaded in new windows");
    }
    $self->_bind_declared_keys($name);
    return $self->_call_own_hook($package, urxvt::HOOK_START);
}

sub _call_own_hook {
    my ($self, $package, $type) = @_;
    my $call = $self->{_hook}[$type]{$package} or return;
    return urxvt::_run_hooks($self, [$call]);
}

# A function that brings back the resources and options as they are now.
sub _settings_restorer {
    my ($self) = @_;
    my @resources = map { scalar $self->resource("+$_") } 0 .. urxvt::NUM_RESOURCES - 1;
    my %options   = map { $_ => scalar $self->option($_) } values %urxvt::OPTION;
    return sub {
        $self->resource("+$_", $resources[$_]) for keys @resources;
        $self->option($_, $options{$_})        for keys %options;
    };
}

# Loads the extensions whose META lines claim an OSC sequence, when it is first seen.
sub _autoload_for {
    my ($self, $kind, $key) = @_;
    my $claims = $self->{meta}{$kind} or return;
    $self->_attempt(autoload_extension => $_->[0]) for @{ delete $claims->{$key} // [] };
    return;
}

# The META resources, each with the name that it has as a command-line option.
sub _extension_resources {
    my ($self) = @_;
    $self->scan_extensions;
    my $resources = $self->{meta}{resource};
    return map { [ $_, tr/./-/r, @{ $resources->{$_} } ] } sort keys %$resources;
}

# Has the extension that owns a resource or an option loaded, and stores the option's value.
# Returns 0 for an unknown name, 3 for an option that took its argument, and otherwise 1.
sub urxvt::parse_resource {
    my ($self, $name, $is_option, undef, $is_on, $value) = @_;
    for my $known ($self->_extension_resources) {
        my ($resource, $option, $extension, $type) = @$known;
        my ($suffix) =
              !$is_option     ? $name =~ /^\Q$resource\E()\z/
            : $option =~ /-$/ ? $name =~ /^\Q$option\E(.*)/s
            :                   $name =~ /^\Q$option\E()\z/;
        next if !defined $suffix;

        push @{ $self->{perl_ext_3} }, $extension;
        return 1 if !$is_option;
        my $is_switch = $type eq 'boolean';
        $value = $is_on ? 'true' : 'false' if $is_switch;
        $self->put_option_db("$urxvt::RESCLASS.$resource$suffix", $value);
        return $is_switch ? 1 : 3;
    }
    return 0;
}

# Lists the extensions' options (style 1) or resources (any other).
sub urxvt::usage {
    my ($self, $style) = @_;
    for my $known ($self->_extension_resources) {
        my ($resource, $option, $extension, $type, $description) = @$known;
        $option =~ s/-$/-.../;
        my @columns =
              $style != 1        ? ($resource =~ s/\.$/.*/r . ':', $type)
            : $type eq 'boolean' ? ("-/+$option",     "$description (-pe $extension)")
            :                      ("-$option $type", "$description (-pe $extension)");
        urxvt::log(sprintf "  %-31s %s\n", @columns);
    }
    return;
}

1;
