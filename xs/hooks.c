/* Runs the hooks of one event, and passes their calls on to the terminal. In Perl, both take several
 * times as long as a small hook does, and output can raise an event for every word.
 *
 * A subscription is an array of a callback and the object to call it on; see urxvt::term::extension. */

#define PERL_NO_GET_CONTEXT
#include <EXTERN.h>
#include <perl.h>
#include <XSUB.h>

#include "hooks.h"

/* Keys with their hashes worked out, which would be a good part of each call. */
static SV *calls_key;
static SV *term_key;

static SV *target_of(SV **reference, svtype type) {
    return reference && SvROK(*reference) && SvTYPE(SvRV(*reference)) == type ? SvRV(*reference) : NULL;
}

/* `which` is a list of subscriptions, or the number of a hook whose list the terminal has. */
static AV *subscriptions(pTHX_ SV *term, SV *which) {
    if (SvROK(which))
        return (AV *)target_of(&which, SVt_PVAV);
    SSize_t type = SvIV(which);
    HV *fields = (HV *)target_of(&term, SVt_PVHV);
    HE *entry = fields ? hv_fetch_ent(fields, calls_key, 0, 0) : NULL;
    AV *lists = entry ? (AV *)target_of(&HeVAL(entry), SVt_PVAV) : NULL;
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

/* The function that a method name means for an object, if its own class has that in C. */
static CV *own_xsub(pTHX_ SV *object, SV *name) {
    HE *entry = SvROK(object) && SvOBJECT(SvRV(object)) ? hv_fetch_ent(SvSTASH(SvRV(object)), name, 0, 0) : NULL;
    GV *glob = entry && isGV(HeVAL(entry)) ? (GV *)HeVAL(entry) : NULL;
    CV *function = glob && !GvCVGEN(glob) ? GvCV(glob) : NULL;
    return function && CvISXSUB(function) ? function : NULL;
}

/* Calls on an extension's terminal the method that this function is named after. */
XS_INTERNAL(forward_to_terminal) {
    dXSARGS;
    SV *name = mg_find((SV *)cv, PERL_MAGIC_ext)->mg_obj;
    HV *fields = items > 0 ? (HV *)target_of(&ST(0), SVt_PVHV) : NULL;
    HE *term = fields ? hv_fetch_ent(fields, term_key, 0, 0) : NULL;
    if (!term || !SvOK(HeVAL(term)))
        croak("%" SVf " called on an extension that has no terminal", SVfARG(name));
    /* The call may close the terminal, which empties the extension. */
    ST(0) = sv_2mortal(SvREFCNT_inc(HeVAL(term)));
    CV *function = own_xsub(aTHX_ ST(0), name);
    PUSHMARK(MARK);
    if (function)
        CvXSUB(function)(aTHX_ function);
    else
        call_sv(name, GIMME_V | G_METHOD_NAMED);
}

/* _forwarder($name) makes such a function. */
XS_INTERNAL(make_forwarder) {
    dXSARGS;
    if (items != 1)
        croak_xs_usage(cv, "name");
    STRLEN len;
    const char *text = SvPV(ST(0), len);
    SV *name = sv_2mortal(newSVpvn_share(text, SvUTF8(ST(0)) ? -(I32)len : (I32)len, 0));
    CV *forwarder = newXS(NULL, forward_to_terminal, __FILE__);
    sv_magicext((SV *)forwarder, name, PERL_MAGIC_ext, NULL, NULL, 0);
    ST(0) = sv_2mortal(newRV_noinc((SV *)forwarder));
    XSRETURN(1);
}

void define_hook_runner(pTHX) {
    calls_key = newSVpvs_share("_calls");
    term_key = newSVpvs_share("term");
    /* The function keeps the glob of `$urxvt::TERM` at hand. A new Perl thread gets its own copy that way. */
    SV *glob = (SV *)gv_fetchpvs("urxvt::TERM", GV_ADDMULTI, SVt_PV);
    sv_magicext((SV *)newXS("urxvt::_run_hooks", run_hooks, __FILE__), glob, PERL_MAGIC_ext, NULL, NULL, 0);
    newXS("urxvt::term::extension::_forwarder", make_forwarder, __FILE__);
}
