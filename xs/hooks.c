/* Runs the hooks of one event. In Perl, this loop takes several times as long as a small hook does,
 * and output can raise an event for every word.
 *
 * A subscription is an array of a callback and the object to call it on; see urxvt::term::extension. */

#define PERL_NO_GET_CONTEXT
#include <EXTERN.h>
#include <perl.h>
#include <XSUB.h>

#include "hooks.h"

static SV *target_of(SV **reference, svtype type) {
    return reference && SvROK(*reference) && SvTYPE(SvRV(*reference)) == type ? SvRV(*reference) : NULL;
}

/* `which` is a list of subscriptions, or the number of a hook whose list the terminal has. */
static AV *subscriptions(pTHX_ SV *term, SV *which) {
    if (SvROK(which))
        return (AV *)target_of(&which, SVt_PVAV);
    SSize_t type = SvIV(which);
    HV *fields = (HV *)target_of(&term, SVt_PVHV);
    AV *lists = fields ? (AV *)target_of(hv_fetchs(fields, "_calls", 0), SVt_PVAV) : NULL;
    return lists ? (AV *)target_of(av_fetch(lists, type, 0), SVt_PVAV) : NULL;
}

static SV *call(pTHX_ SV *function, SV *first, SV **rest, SSize_t count, I32 flags) {
    dSP;
    /* On a stack of its own, `last` and `goto` cannot find a label beyond this C. */
    PUSHSTACKi(PERLSI_MAGIC);
    PUSHMARK(SP);
    EXTEND(SP, count + 1);
    PUSHs(first);
    for (SSize_t i = 0; i < count; i++)
        PUSHs(rest[i]);
    PUTBACK;
    call_sv(function, G_SCALAR | flags);
    SV *result = *PL_stack_sp--;
    POPSTACK;
    return result;
}

/* Deals with the error in `$@`, and returns whether the other hooks still run. */
static bool goes_on_after_error(pTHX_ SV *term) {
    SV *error = sv_mortalcopy(ERRSV);
    SV *goes_on = call(aTHX_ (SV *)get_cv("urxvt::_hook_failed", GV_ADD), term, &error, 1, 0);
    return SvTRUE(goes_on);
}

/* _run_hooks($term, $which, @arguments) returns the first true verdict. */
XS_INTERNAL(run_hooks) {
    dXSARGS;
    if (items < 2)
        croak_xs_usage(cv, "term, which, ...");
    /* Perl's stack holds no references, and a hook can free anything. */
    for (SSize_t i = 0; i < items; i++)
        SAVEFREESV(SvREFCNT_inc(ST(i)));
    AV *list = subscriptions(aTHX_ ST(0), ST(1));
    if (!list)
        XSRETURN_UNDEF;
    SAVEFREESV(SvREFCNT_inc(list));
    SV *current_term = save_scalar((GV *)mg_find((SV *)cv, PERL_MAGIC_ext)->mg_obj);
    sv_setsv(current_term, ST(0));

    SV *consumed = NULL;
    for (SSize_t next = 0; next <= av_top_index(list); next++) {
        AV *subscription = (AV *)target_of(av_fetch(list, next, 0), SVt_PVAV);
        SV **hook = subscription ? av_fetch(subscription, 0, 0) : NULL;
        SV **object = hook && SvOK(*hook) ? av_fetch(subscription, 1, 0) : NULL;
        if (!object)
            continue;
        SV *verdict = call(aTHX_ *hook, *object, &ST(2), items - 2, G_EVAL);
        if (SvROK(ERRSV) || SvTRUE(ERRSV)) {
            if (!goes_on_after_error(aTHX_ ST(0)))
                break;
        } else if (!consumed && SvTRUE(verdict)) {
            consumed = sv_mortalcopy(verdict);
        }
    }
    ST(0) = consumed ? consumed : &PL_sv_undef;
    XSRETURN(1);
}

void define_hook_runner(pTHX) {
    /* The function keeps the glob of `$urxvt::TERM` at hand, as finding it by name is slow too. */
    SV *glob = (SV *)gv_fetchpvs("urxvt::TERM", GV_ADDMULTI, SVt_PV);
    sv_magicext((SV *)newXS("urxvt::_run_hooks", run_hooks, __FILE__), glob, PERL_MAGIC_ext, NULL, NULL, 0);
}
