/* What embed.c and hooks.c share. */

/* Prints the error in `$@`, if there is one, without running any Perl. */
void report_uncaught(pTHX);

/* Defines urxvt::_run_hooks. */
void define_hook_runner(pTHX);

/* Runs a terminal's hooks of one kind with `$urxvt::TERM` set, and says whether any consumed the event. It cannot die. */
bool run_hooks_directly(pTHX_ HV *term, SSize_t hook, SV **arguments, SSize_t count);

/* Calls a function in an `eval`, with `first` before the other arguments unless that is NULL. */
SV *call_apart(pTHX_ SV *function, SV *first, SV **rest, SSize_t count);

/* What we have attached to a hash or a function, or NULL. This is `mg_findext`, without the call. */
static inline MAGIC *own_magic(const SV *target, const MGVTBL *kind) {
    MAGIC *magic = SvMAGIC(target);
    while (magic && (magic->mg_type != PERL_MAGIC_ext || magic->mg_virtual != kind))
        magic = magic->mg_moremagic;
    return magic;
}
