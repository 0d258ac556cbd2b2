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
/* `$urxvt::TERM`. */
static GV *current_term;
/* A scalar that served as `$urxvt::TERM` and is free again, or NULL. */
static SV *spare_reference;

static SV *target_of(SV **reference, svtype type) {
    return reference && SvROK(*reference) && SvTYPE(SvRV(*reference)) == type ? SvRV(*reference) : NULL;
}

/* Ours are never tied, and looking into one that is could die. */
static AV *plain_array(SV **reference) {
    SV *array = target_of(reference, SVt_PVAV);
    return array && !SvRMAGICAL(array) ? (AV *)array : NULL;
}

/* An element of a plain array, or NULL. */
static SV **element(AV *array, SSize_t index) {
    return array && index >= 0 && index <= AvFILLp(array) && AvARRAY(array)[index] ? &AvARRAY(array)[index] : NULL;
}

/* The value of a shared key, or NULL. `hv_fetch_ent` takes several times as long, and can die. */
static SV **value_of(HV *hash, SV *key) {
    if (!hash || !HvARRAY(hash))
        return NULL;
    const U32 wanted = SvSHARED_HASH(key);
    for (HE *entry = HvARRAY(hash)[wanted & HvMAX(hash)]; entry; entry = HeNEXT(entry)) {
        if (HeKEY(entry) == SvPVX(key))
            return &HeVAL(entry);
        /* A new Perl thread shares no keys with us. */
        if (HeHASH(entry) == wanted && strEQ(HeKEY(entry), SvPVX(key)))
            return &HeVAL(entry);
    }
    return NULL;
}

static AV *subscriptions(HV *term, SSize_t hook) {
    return plain_array(element(plain_array(value_of(term, calls_key)), hook));
}

SV *call_apart(pTHX_ SV *function, SV *first, SV **rest, SSize_t count) {
    dSP;
    /* On a stack of its own, `last` and `goto` cannot find a label in the Perl that is waiting for this C. */
    const bool is_nested = cxstack_ix >= 0 || PL_curstackinfo->si_prev;
    if (is_nested)
        PUSHSTACKi(PERLSI_MAGIC);
    PUSHMARK(SP);
    EXTEND(SP, count + 1);
    if (first)
        PUSHs(first);
    for (SSize_t i = 0; i < count; i++)
        PUSHs(rest[i]);
    PUTBACK;
    call_sv(function, G_SCALAR | G_EVAL);
    SV *result = *PL_stack_sp--;
    if (is_nested)
        POPSTACK;
    return result;
}

static bool has_died(pTHX) {
    return SvROK(ERRSV) || SvTRUE_nomg(ERRSV);
}

/* Overloading runs Perl, which may leave an error in `$@`. */
static bool is_true(pTHX_ SV *value) {
    if (SvAMAGIC(value))
        value = call_apart(aTHX_ (SV *)get_cv("urxvt::_is_true", GV_ADD), value, NULL, 0);
    return SvROK(value) || SvTRUE_nomg(value);
}

static SV *copy_of(pTHX_ SV *value) {
    return sv_mortalcopy_flags(value, SV_NOSTEAL);
}

/* Deals with the error in `$@`, and returns whether the other hooks still run. */
static bool goes_on_after_error(pTHX_ SV *term) {
    SV *error = copy_of(aTHX_ ERRSV);
    SV *goes_on = call_apart(aTHX_ (SV *)get_cv("urxvt::_hook_failed", GV_ADD), term, &error, 1);
    /* Where hooks are nested too deeply, not even that can run. */
    report_uncaught(aTHX);
    return is_true(aTHX_ goes_on);
}

/* Returns the first true verdict, which the caller owns, or NULL. */
static SV *first_verdict(pTHX_ SV *term, AV *list, SV **arguments, SSize_t count) {
    if (!list)
        return NULL;
    /* A hook can free anything. */
    SvREFCNT_inc_simple_void_NN(list);

    SV *consumed = NULL;
    for (SSize_t next = 0; next <= AvFILLp(list); next++) {
        AV *subscription = plain_array(element(list, next));
        SV **hook = element(subscription, 0);
        SV **object = element(subscription, 1);
        if (!hook || !SvOK(*hook) || !object)
            continue;
        SV *verdict = call_apart(aTHX_ *hook, *object, arguments, count);
        if (!consumed && !has_died(aTHX) && is_true(aTHX_ verdict))
            consumed = SvREFCNT_inc_simple_NN(verdict);
        if (has_died(aTHX) && !goes_on_after_error(aTHX_ term))
            break;
    }
    SvREFCNT_dec_NN(list);
    return consumed;
}

/* _run_hooks($term, $which, @arguments) returns the first true verdict.
 * `$which` is a list of subscriptions, or the number of a hook whose list the terminal has. */
XS_INTERNAL(run_hooks) {
    dXSARGS;
    if (items < 2)
        croak_xs_usage(cv, "term, which, ...");
    /* Perl's stack holds no references. */
    for (SSize_t i = 0; i < items; i++)
        SAVEFREESV(SvREFCNT_inc(ST(i)));
    AV *list = SvROK(ST(1)) ? plain_array(&ST(1)) : subscriptions((HV *)target_of(&ST(0), SVt_PVHV), SvIV(ST(1)));
    SV *consumed = first_verdict(aTHX_ ST(0), list, &ST(2), items - 2);
    ST(0) = consumed ? copy_of(aTHX_ sv_2mortal(consumed)) : &PL_sv_undef;
    XSRETURN(1);
}

static SV *new_reference(pTHX_ HV *term) {
    SV *reference = spare_reference ? spare_reference : newSV_type(SVt_IV);
    spare_reference = NULL;
    SvRV_set(reference, SvREFCNT_inc_simple_NN(term));
    SvROK_on(reference);
    return reference;
}

/* It is only kept as the spare if nothing could tell it from a new one. */
static void release_reference(pTHX_ SV *reference) {
    if (spare_reference || SvREFCNT(reference) > 1 || SvFLAGS(reference) != (SVt_IV | SVf_ROK)) {
        SvREFCNT_dec_NN(reference);
        return;
    }
    spare_reference = reference;
    SvROK_off(reference);
    SvREFCNT_dec_NN(SvRV(reference));
}

bool run_hooks_directly(pTHX_ HV *term, SSize_t hook, SV **arguments, SSize_t count) {
    SV *reference = new_reference(aTHX_ term);
    /* This is `local`, without the magic that could die. */
    SV *outer = GvSV(current_term);
    GvSV(current_term) = SvREFCNT_inc_simple_NN(reference);
    SV *consumed = first_verdict(aTHX_ reference, subscriptions(term, hook), arguments, count);
    SV *inner = GvSV(current_term);
    GvSV(current_term) = outer;
    SvREFCNT_dec(inner);
    release_reference(aTHX_ reference);
    SvREFCNT_dec(consumed);
    return consumed != NULL;
}

/* The function that a method name means for an object, if its own class has that in C. */
static CV *own_xsub(SV *object, SV *name) {
    SV **entry = SvROK(object) && SvOBJECT(SvRV(object)) ? value_of(SvSTASH(SvRV(object)), name) : NULL;
    GV *glob = entry && isGV(*entry) ? (GV *)*entry : NULL;
    CV *function = glob && !GvCVGEN(glob) ? GvCV(glob) : NULL;
    return function && CvISXSUB(function) ? function : NULL;
}

/* Calls on an extension's terminal the method that this function is named after. */
XS_INTERNAL(forward_to_terminal) {
    dXSARGS;
    SV *name = own_magic((SV *)cv, NULL)->mg_obj;
    SV **term = items > 0 ? value_of((HV *)target_of(&ST(0), SVt_PVHV), term_key) : NULL;
    if (!term || !SvOK(*term))
        croak("%" SVf " called on an extension that has no terminal", SVfARG(name));
    CV *function = own_xsub(*term, name);
    PUSHMARK(MARK);
    if (function) {
        ST(0) = *term;
        CvXSUB(function)(aTHX_ function);
    } else {
        /* The call may close the terminal, which empties the extension. */
        ST(0) = sv_2mortal(SvREFCNT_inc(*term));
        call_sv(name, GIMME_V | G_METHOD_NAMED);
    }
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
    current_term = (GV *)SvREFCNT_inc(gv_fetchpvs("urxvt::TERM", GV_ADDMULTI, SVt_PV));
    newXS("urxvt::_run_hooks", run_hooks, __FILE__);
    newXS("urxvt::term::extension::_forwarder", make_forwarder, __FILE__);
}
