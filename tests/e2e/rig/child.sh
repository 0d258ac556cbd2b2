#!/bin/sh
# A terminal's child: tells the rig where it runs, then becomes the given command, or bash.
record=$E2E_FOLDER/children/$$
cat "/proc/$$/environ" >"$record.environ"
ln -s "$(tty)" "$record.tty"
[ $# -gt 0 ] || set -- env SHELL=/bin/sh 'PS1=$ ' bash --norc
exec "$@"
