# make            build the programs, their manual pages and completions
# make run        open a terminal (ARGS='-fn ...'); with no display, save a screenshot of one
# make test       run all tests (ARGS=name picks some)
# make test-in    run them in a Debian chroot (SUITE=trixie); `make shell-in` opens a shell there
# make test-arm   run the unit tests for 64-bit ARM, emulated in a chroot
# make lint       run the formatters' checks and the linters
# make bench      measure beside other terminals (ARGS=--help)
# make start-order  record again which functions a new window runs, for the linker to keep together
# make fuzz       run the fuzz targets (TARGET=name picks one, SECONDS=600 each)
# make install    install under PREFIX, staged in DESTDIR; `make uninstall` removes it again
# make deb        build a Debian package; `make test-deb` builds, installs and removes one in a chroot
#
# Each installs the system packages that it needs: see contrib/packages.

PREFIX ?= /usr/local
PROFILE ?= release
CARGO ?= cargo
CARGO_FLAGS ?=
CARGO_TARGET_DIR ?= target
SETUP ?= contrib/setup
SUITE ?= trixie

# Not every shell expands the tilde in `PREFIX=~/.local`.
override PREFIX := $(PREFIX:~/%=$(HOME)/%)
override DESTDIR := $(DESTDIR:~/%=$(HOME)/%)

# systemd looks in lib/ for the system's user units, and in share/ for a user's own.
SYSTEMD_DIR ?= $(PREFIX)/$(if $(filter $(HOME)/%,$(PREFIX)),share,lib)/systemd/user

# ncurses looks in neither /usr/local nor ~/.local, so the entries get links in a folder where it does.
ifneq ($(filter $(HOME)/%,$(PREFIX)),)
TERMINFO_LINK_DIR ?= $(HOME)/.terminfo
else ifeq ($(PREFIX:/=),/usr/local)
TERMINFO_LINK_DIR ?= $(firstword $(shell env -i PATH="$$PATH" infocmp -D))
endif

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
BIN := $(CARGO_TARGET_DIR)/$(PROFILE:dev=debug)
SHARE := $(BIN)/share

PROGRAMS := $(addprefix $(BIN)/,urxvt urxvtd urxvtc)
UNITS := urxvtd.service urxvtd.socket
TERMINFO_ENTRIES := r/rxvt-unicode-rs r/rxvt-unicode-rs-direct
DESKTOP_ENTRY := applications/urxvt-rs.desktop

# Everything that goes under PREFIX/share. It is made under $(SHARE) first.
DATA := \
	$(addprefix man/man1/,urxvt.1 urxvtd.1 urxvtc.1 urxvtcd.1) \
	$(patsubst perl/ext/%,man/man1/urxvt-%.1,$(wildcard perl/ext/*)) \
	man/man3/urxvtperl.3 man/man7/urxvt.7 \
	$(addprefix bash-completion/completions/,urxvt urxvtc) \
	zsh/site-functions/_urxvt fish/vendor_completions.d/urxvt.fish \
	icons/hicolor/scalable/apps/urxvt-rs.svg \
	$(addprefix terminfo/,$(TERMINFO_ENTRIES)) \
	$(addprefix urxvt-rs/prompts.,bash zsh fish) \
	$(addprefix doc/urxvt-rs/,Xresources rxvt-unicode-rs.terminfo)

.PHONY: all run test test-in shell-in test-arm lint bench start-order fuzz install uninstall deb test-deb ask-cargo need-manual-tools
.DELETE_ON_ERROR:
.PRECIOUS: $(PROGRAMS)

all: $(PROGRAMS) $(addprefix $(SHARE)/,$(DATA))

# Cargo knows best what is out of date. But root often has no Rust, so `sudo make install` goes by the dates.
SOURCES := $(if $(SUDO_USER),Cargo.toml Cargo.lock build.rs $(shell find src xs perl -type f),ask-cargo)

$(PROGRAMS) &: $(SOURCES)
	@$(SETUP) build
	$(CARGO) build --locked --profile $(PROFILE) $(CARGO_FLAGS)
	@touch $(PROGRAMS)

run: $(PROGRAMS)
ifdef DISPLAY
	@$(SETUP) fonts
	$(BIN)/urxvt $(ARGS)
else
	@$(SETUP) fonts screenshot
	@contrib/demo/screenshot $(BIN)/urxvt $(CARGO_TARGET_DIR)/screenshot.png $(ARGS)
endif

test:
	@$(SETUP) build manual fonts screenshot x11 test desktops
	$(CARGO) test --locked --no-fail-fast $(CARGO_FLAGS) -- $(ARGS)

test-in:
	@$(SETUP) chroot
	contrib/chroot $(SUITE) make test CARGO_FLAGS='$(CARGO_FLAGS)' ARGS='$(ARGS)'

shell-in:
	@$(SETUP) chroot
	contrib/chroot $(SUITE) bash

test-arm:
	@$(SETUP) chroot
	contrib/chroot trixie-arm contrib/test-arm $(ARGS)

lint: tests/fuzz/Cargo.toml
	@$(SETUP) build fuzz lint
	.ci/lint

bench:
	@$(SETUP) build fonts x11 bench
	$(CARGO) bench --locked $(CARGO_FLAGS) --features internals --bench core
	$(CARGO) bench --locked $(CARGO_FLAGS) --features internals --bench compare -- $(ARGS)

start-order: $(PROGRAMS)
	@$(SETUP) fonts x11 start-order
	contrib/start-order/record $(BIN)/urxvt >$(BIN)/functions.ld
	mv $(BIN)/functions.ld contrib/start-order

fuzz: TARGET ?= $$($(CARGO) fuzz list --fuzz-dir tests/fuzz)
fuzz: SECONDS ?= 600
fuzz: tests/fuzz/Cargo.toml
	@$(SETUP) build fuzz
	@command -v cargo-fuzz >/dev/null || $(CARGO) install --locked cargo-fuzz
	for target in $(TARGET); do \
		$(CARGO) fuzz run --fuzz-dir tests/fuzz --sanitizer none $$target -- -max_total_time=$(SECONDS) || exit; \
	done

# Under its real name in the repository, it would make `cargo install --git` ask which package is meant.
tests/fuzz/Cargo.toml: tests/fuzz/manifest.toml Cargo.lock
	cp Cargo.lock $(@D)
	cp $< $@

# Copies a file that names the programs' folder.
configure = mkdir -p "$$(dirname $(2))" && sed 's|@BINDIR@|$(PREFIX)/bin|' $(1) >$(2) && chmod 644 $(2)

terminfo-links = contrib/terminfo-links $(1) "$(DESTDIR)" "$(PREFIX)/share/terminfo" "$(TERMINFO_LINK_DIR)" $(TERMINFO_ENTRIES)

install: all
	install -D -t "$(DESTDIR)$(PREFIX)/bin" $(PROGRAMS) contrib/urxvtcd
	@for file in $(DATA); do install -Dm644 $(SHARE)/$$file "$(DESTDIR)$(PREFIX)/share/$$file" || exit; done
	@$(call configure,contrib/desktop/urxvt-rs.desktop,"$(DESTDIR)$(PREFIX)/share/$(DESKTOP_ENTRY)")
	@for unit in $(UNITS); do $(call configure,contrib/systemd/$$unit,"$(DESTDIR)$(SYSTEMD_DIR)/$$unit") || exit; done
	@$(call terminfo-links,add)

uninstall:
	@$(call terminfo-links,remove)
	@for file in $(notdir $(PROGRAMS)) urxvtcd; do rm -f "$(DESTDIR)$(PREFIX)/bin/$$file" || exit; done
	@for file in $(DATA) $(DESKTOP_ENTRY); do rm -f "$(DESTDIR)$(PREFIX)/share/$$file" || exit; done
	@for unit in $(UNITS); do rm -f "$(DESTDIR)$(SYSTEMD_DIR)/$$unit" || exit; done
	@rmdir "$(DESTDIR)$(PREFIX)/share/urxvt-rs" "$(DESTDIR)$(PREFIX)/share/doc/urxvt-rs" 2>/dev/null || true

deb: all
	@$(SETUP) deb
	rm -rf $(BIN)/debian
	$(MAKE) install PREFIX=/usr DESTDIR=$(BIN)/debian/urxvt-rs
	contrib/debian/pack $(BIN)/debian/urxvt-rs $(VERSION) $(CARGO_TARGET_DIR)

test-deb:
	@$(SETUP) chroot
	contrib/chroot $(SUITE)-deb contrib/debian/check

# The files under $(SHARE).

need-manual-tools:
	@$(SETUP) manual

$(addprefix $(SHARE)/,$(DATA)): | need-manual-tools

folder = @mkdir -p $(@D)
from-pod = pod2man --utf8 --name $(basename $(@F)) --center urxvt-rs --release 'urxvt-rs $(VERSION)' $< $@
from-markdown = contrib/man/from-markdown $(basename $(@F)) $(subst .,,$(suffix $@)) $(VERSION) <$< >$@

$(SHARE)/man/man1/urxvt.1: $(BIN)/urxvt
	$(folder)
	$< --generate man >$@

$(SHARE)/man/man1/urxvt-%.1: perl/ext/%
	$(folder)
	@$(from-pod)

$(SHARE)/man/man1/%.1: contrib/man/%.pod
	$(folder)
	@$(from-pod)

$(SHARE)/man/man3/urxvtperl.3: docs/perl.md contrib/man/from-markdown
	$(folder)
	$(from-markdown)

$(SHARE)/man/man7/urxvt.7: docs/sequences.md contrib/man/from-markdown
	$(folder)
	$(from-markdown)

$(SHARE)/bash-completion/completions/%: $(BIN)/urxvt
	$(folder)
	$< --generate bash >$@

$(SHARE)/zsh/site-functions/_urxvt: $(BIN)/urxvt
	$(folder)
	$< --generate zsh >$@

$(SHARE)/fish/vendor_completions.d/urxvt.fish: $(BIN)/urxvt
	$(folder)
	$< --generate fish >$@

$(SHARE)/terminfo/r/%: contrib/rxvt-unicode-rs.terminfo
	$(folder)
	tic -x -e $* -o $(SHARE)/terminfo $<

$(SHARE)/icons/hicolor/scalable/apps/%: contrib/desktop/%
	@install -Dm644 $< $@

$(SHARE)/urxvt-rs/%: contrib/%
	@install -Dm644 $< $@

$(SHARE)/doc/urxvt-rs/%: contrib/%
	@install -Dm644 $< $@
