/* Starts Perl and moves values across. src/perl/bridge/ffi.rs declares the same interface.
 *
 * Perl leaves functions by longjmp, which must never cross a Rust frame. So whatever can die
 * happens here, before Rust is called or after it has returned. */

#define PERL_NO_GET_CONTEXT
#include <EXTERN.h>
#include <perl.h>
#include <XSUB.h>

#include <locale.h>
#include <pthread.h>
#include <signal.h>

#include "hooks.h"

/* As many as a Rust function can have parameters. */
#define MAX_ARGUMENTS 10
/* `$#array = 1e9` costs Perl little, and our copy would take gigabytes. No real argument comes near this. */
#define MAX_ELEMENTS (1 << 24)
/* The memory of a longer result or argument is not kept for the next. */
#define MAX_KEPT_STRING 4096
/* Perl copies a short string from a buffer as large as this. A tighter one it would share, and so use up. */
#define SPARE_ROOM 256

/* An argument, converted as one letter of a signature asks. */
struct argument {
    int64_t integer;
    double number;
    const void *data;
    size_t len;
    bool defined;
    /* The letter was for an array or an object, and the argument is one. */
    bool matched;
};

/* The head of a function that Rust defined. */
struct function {
    const char *signature;
};

struct callbacks {
    /* Pushes the results and returns NULL, or returns the message to die with. */
    SV *(*run)(const struct function *, const struct argument *, size_t count);
    void (*release)(uint64_t id);
    /* Takes the message of an exception that nothing caught. */
    void (*report)(const char *);
};

static struct callbacks rust;
/* The locale that Perl last ran in, which is put back whenever it is called. */
static locale_t perl_locale;
/* How many calls into Perl are under way. */
static unsigned depth;
/* How many forks lie between the first process and this one. */
static unsigned forks;
/* An argument that Perl is done with, or NULL. */
static SV *spare_text;

/* Objects are hashes whose magic holds an id. */

struct label {
    uint64_t id;
    /* Tells the object from the copy that a new Perl thread gets. */
    const SV *original;
};

static const struct label *label_in(const MAGIC *magic) {
    return (const struct label *)magic->mg_ptr;
}

static int release_object(pTHX_ SV *hash, MAGIC *magic) {
    PERL_UNUSED_CONTEXT;
    if (label_in(magic)->original == hash)
        rust.release(label_in(magic)->id);
    return 0;
}

static const MGVTBL object_magic = {.svt_free = release_object};

/* From Perl to Rust. Copies are mortal, so nothing that runs later can change or free them. */

static void convert_string(pTHX_ SV *sv, bool text, struct argument *out) {
    SV *copy = newSVpvs_flags("", SVs_TEMP);
    if (out->defined)
        sv_copypv_nomg(copy, sv);
    out->data = text ? SvPVutf8(copy, out->len) : SvPVbyte(copy, out->len);
}

/* A plain string that is in the wanted form already needs no copy, if no other argument comes after it. */
static bool lend_string(pTHX_ char letter, SV *sv, struct argument *out) {
    if ((letter != 'o' && letter != 't') || !SvPOK(sv) || SvGMAGICAL(sv) || !SvUTF8(sv) != (letter == 'o'))
        return false;
    *out = (struct argument){.defined = true, .data = SvPVX(sv), .len = SvCUR(sv)};
    return true;
}

static void convert_array(pTHX_ AV *array, bool integers, struct argument *out) {
    SAVEFREESV(SvREFCNT_inc(array));
    SSize_t len = av_top_index(array) + 1;
    if (len > MAX_ELEMENTS)
        croak("array of more than %d elements", MAX_ELEMENTS);
    void *data = SvPVX(sv_2mortal(newSV(len * sizeof(double) + 1)));
    for (SSize_t i = 0; i < len; i++) {
        SV **element = av_fetch(array, i, 0);
        if (integers)
            ((uint32_t *)data)[i] = element ? (uint32_t)SvIV(*element) : 0;
        else
            ((double *)data)[i] = element ? SvNV(*element) : 0;
    }
    out->data = data;
    out->len = len;
}

/* The letters are: integer, number, boolean, octets, text, arrays of Integers and of Numbers, and handle. */
static void convert(pTHX_ char letter, SV *sv, struct argument *out) {
    SvGETMAGIC(sv);
    *out = (struct argument){.defined = SvOK(sv)};
    SV *target = SvROK(sv) ? SvRV(sv) : &PL_sv_undef;
    switch (letter) {
    case 'i':
        out->integer = SvIV_nomg(sv);
        break;
    case 'n':
        out->number = SvNV_nomg(sv);
        break;
    case 'b':
        out->integer = SvTRUE_nomg(sv);
        break;
    case 'o':
    case 't':
        convert_string(aTHX_ sv, letter == 't', out);
        break;
    case 'I':
    case 'N':
        out->matched = SvTYPE(target) == SVt_PVAV;
        if (out->matched)
            convert_array(aTHX_ (AV *)target, letter == 'I', out);
        else
            convert_string(aTHX_ sv, false, out);
        break;
    case 'h': {
        MAGIC *magic = SvTYPE(target) == SVt_PVHV ? own_magic(target, &object_magic) : NULL;
        out->matched = magic;
        out->integer = magic ? label_in(magic)->id : 0;
        break;
    }
    }
}

XS_INTERNAL(call_rust) {
    dXSARGS;
    const struct function *function = XSANY.any_ptr;
    struct argument arguments[MAX_ARGUMENTS];
    /* Perl's stack holds no references, and one argument's overloading could free the next. */
    const bool may_run_perl = items > 2 || (items == 2 && (function->signature[0] != 'h' || SvGMAGICAL(ST(0))));
    for (int i = 1; may_run_perl && i < items; i++)
        SAVEFREESV(SvREFCNT_inc(ST(i)));
    for (int i = 0; i < items && function->signature[i]; i++) {
        const char letter = function->signature[i];
        if (i < items - 1 || !lend_string(aTHX_ letter, ST(i), &arguments[i]))
            convert(aTHX_ letter, ST(i), &arguments[i]);
    }
    PL_stack_sp = PL_stack_base + ax - 1;
    SV *error = rust.run(function, arguments, items);
    if (error)
        croak_sv(sv_2mortal(error));
}

static void xs_define(const char *name, const char *prototype, const struct function *function) {
    dTHX;
    CvXSUBANY(newXS_flags(name, call_rust, __FILE__, prototype, 0)).any_ptr = (void *)function;
}

static void xs_constant(const char *name, int64_t value) {
    dTHX;
    newCONSTSUB(gv_stashpvs("urxvt", GV_ADD), name, newSViv(value));
}

/* From Rust to Perl. None of these runs Perl code, and each takes over the values given to it. */

static SV *xs_undef(void) {
    dTHX;
    return newSV(0);
}

static SV *xs_boolean(bool value) {
    dTHX;
    return newSVsv(boolSV(value));
}

static SV *xs_integer(int64_t value) {
    dTHX;
    return newSViv(value);
}

static SV *xs_number(double value) {
    dTHX;
    return newSVnv(value);
}

static SV *xs_string(const char *data, size_t len, bool text) {
    dTHX;
    return newSVpvn_flags(data, len, text ? SVf_UTF8 : 0);
}

/* Output can raise a hook for every word, so the scalar of the last call is used again. */
static SV *xs_hook_text(const char *data, size_t len) {
    dTHX;
    SV *text = spare_text ? spare_text : newSV(SPARE_ROOM);
    spare_text = NULL;
    sv_setpvn(text, data, len);
    SvUTF8_on(text);
    return text;
}

static SV *xs_array(SV **elements, size_t len) {
    dTHX;
    AV *array = newAV();
    if (len) {
        av_extend(array, len - 1);
        Copy(elements, AvARRAY(array), len, SV *);
        AvFILLp(array) = len - 1;
    }
    return newRV_noinc((SV *)array);
}

static SV *xs_hash(void) {
    dTHX;
    return newRV_noinc((SV *)newHV());
}

static void xs_store(SV *hash, const char *key, size_t len, SV *value) {
    dTHX;
    (void)hv_store((HV *)SvRV(hash), key, len, value, 0);
}

/* A reference to the object `*hash`, which is made first if it is NULL. */
static SV *xs_object(SV **hash, const char *class, size_t len, uint64_t id) {
    dTHX;
    if (*hash)
        return newRV_inc(*hash);
    *hash = (SV *)newHV();
    const struct label label = {id, *hash};
    sv_magicext(*hash, NULL, PERL_MAGIC_ext, &object_magic, (const char *)&label, sizeof label);
    return sv_bless(newRV_noinc(*hash), gv_stashpvn(class, len, GV_ADD));
}

static void xs_push(SV *result) {
    dTHX;
    dSP;
    mXPUSHs(result);
    PUTBACK;
}

/* The place that called keeps one scalar for its result, so that a loop over rows allocates none. */
static void xs_push_only_string(const char *data, size_t len, bool text) {
    dTHX;
    if (len > MAX_KEPT_STRING || PL_op->op_type != OP_ENTERSUB)
        return xs_push(xs_string(data, len, text));
    dSP;
    dXSTARG;
    sv_setpvn(TARG, data, len);
    if (text)
        SvUTF8_on(TARG);
    else
        SvUTF8_off(TARG);
    XPUSHTARG;
    PUTBACK;
}

/* Calls into Perl. */

/* What is called: a function by its name, or else a terminal's hooks of one kind. */
struct callee {
    const char *name;
    HV *term;
    size_t hook;
};

void report_uncaught(pTHX) {
    if (SvROK(ERRSV))
        rust.report("an exception object was not caught\n");
    else if (SvTRUE_nomg(ERRSV))
        rust.report(SvPV_nomg_nolen(ERRSV));
}

static bool call_by_name(pTHX_ const char *name, SV **arguments, size_t count) {
    SV *result = call_apart(aTHX_ (SV *)gv_fetchpv(name, GV_ADD, SVt_PVCV), NULL, arguments, count);
    report_uncaught(aTHX);
    /* References are not looked into: their overloading could die. */
    return SvROK(result) || SvTRUE_nomg(result);
}

/* An argument is only kept as the spare if nothing could tell it from a new one. */
static void release_argument(pTHX_ SV *argument) {
    const U32 plain_text = SVt_PV | SVf_POK | SVp_POK | SVf_UTF8;
    if (!spare_text && SvREFCNT(argument) == 1 && SvFLAGS(argument) == plain_text && SvLEN(argument) <= MAX_KEPT_STRING)
        spare_text = argument;
    else
        SvREFCNT_dec_NN(argument);
}

static bool call_in_scope(pTHX_ const struct callee *callee, SV **arguments, size_t count) {
    /* `call_sv` leaves something on the stack of saved values. This is ENTER and LEAVE, without the calls. */
    const I32 saved_before = PL_savestack_ix;
    /* The Perl that is waiting for us still needs its temporaries, and perhaps its `$@`. */
    if (depth > 1) {
        SAVETMPS;
        save_scalar(PL_errgv);
    }
    bool verdict = callee->name ? call_by_name(aTHX_ callee->name, arguments, count)
                                : run_hooks_directly(aTHX_ callee->term, callee->hook, arguments, count);
    for (size_t i = 0; i < count; i++)
        release_argument(aTHX_ arguments[i]);
    FREETMPS;
    LEAVE_SCOPE(saved_before);
    return verdict;
}

/* Ends the process where it stands. The Rust frames above us are in the middle of their work. */
static void end_process(pTHX_ int status) {
    PerlIO_flush(NULL);
    _exit(status);
}

static bool xs_call(const struct callee *callee, SV **arguments, size_t count) {
    dTHX;
    dJMPENV;
    int jumped;
    const unsigned forks_before = forks;
    const bool is_outermost = depth == 0;
    const locale_t our_locale = is_outermost ? uselocale(perl_locale) : (locale_t)0;
    depth++;
    JMPENV_PUSH(jumped);
    /* Under G_EVAL, only Perl's `exit` jumps this far. */
    if (jumped)
        end_process(aTHX_ STATUS_EXIT);
    bool verdict = call_in_scope(aTHX_ callee, arguments, count);
    JMPENV_POP;
    /* A forked child that came back would share our X connection and pty. */
    if (forks != forks_before)
        end_process(aTHX_ 0);
    depth--;
    if (is_outermost)
        perl_locale = uselocale(our_locale);
    return verdict;
}

/* Start-up. */

EXTERN_C void boot_DynaLoader(pTHX_ CV *cv);

static void define_xsubs(pTHX) {
    define_hook_runner(aTHX);
    newXS("DynaLoader::boot_DynaLoader", boot_DynaLoader, __FILE__);
}

static void count_fork(void) {
    forks++;
}

/* The terminal reports a missing locale itself, so Perl is asked not to. */
static void construct_quietly(PerlInterpreter *interpreter) {
    bool unset = !getenv("PERL_BADLANG");
    setenv("PERL_BADLANG", "0", 0);
    perl_construct(interpreter);
    if (unset)
        unsetenv("PERL_BADLANG");
}

/* Some systems give every version of libperl the same name, though each lays out its structures anew. */
static bool xs_fits_libperl(void) {
    return PL_revision == PERL_REVISION && PL_version == PERL_VERSION;
}

/* Starts the interpreter on `script`, leaving our locale and signals as they were. */
static bool xs_start(const char *script, const struct callbacks *callbacks) {
    static char *words[] = {"", "-e", NULL, NULL};
    char **argv = words;
    char **env = environ;
    int argc = 3;
    words[2] = (char *)script;
    rust = *callbacks;

    /* Perl's start-up ignores SIGFPE, and sets the locale of the whole process. */
    struct sigaction arithmetic;
    sigaction(SIGFPE, NULL, &arithmetic);
    char *global_locale = strdup(setlocale(LC_ALL, NULL));
    locale_t our_locale = uselocale(LC_GLOBAL_LOCALE);

    PERL_SYS_INIT3(&argc, &argv, &env);
    PerlInterpreter *my_perl = perl_alloc();
    construct_quietly(my_perl);
    /* Assigning to $0 must not write over `words`. */
    PL_origalen = 1;
    PL_exit_flags |= PERL_EXIT_DESTRUCT_END;
    bool started = !perl_parse(my_perl, define_xsubs, argc, argv, NULL) && !perl_run(my_perl);

    perl_locale = uselocale(our_locale);
    setlocale(LC_ALL, global_locale);
    free(global_locale);
    sigaction(SIGFPE, &arithmetic, NULL);
    pthread_atfork(NULL, NULL, count_fork);
    return started;
}

/* The one symbol that Rust looks up. */
__attribute__((visibility("default"))) const struct {
    bool (*fits_libperl)(void);
    bool (*start)(const char *, const struct callbacks *);
    void (*define)(const char *, const char *, const struct function *);
    void (*constant)(const char *, int64_t);
    SV *(*undef)(void);
    SV *(*boolean)(bool);
    SV *(*integer)(int64_t);
    SV *(*number)(double);
    SV *(*string)(const char *, size_t, bool);
    SV *(*hook_text)(const char *, size_t);
    SV *(*array)(SV **, size_t);
    SV *(*hash)(void);
    void (*store)(SV *, const char *, size_t, SV *);
    SV *(*object)(SV **, const char *, size_t, uint64_t);
    void (*push)(SV *);
    void (*push_only_string)(const char *, size_t, bool);
    bool (*call)(const struct callee *, SV **, size_t);
} urxvt_shim = {
    xs_fits_libperl, xs_start, xs_define, xs_constant,
    xs_undef, xs_boolean, xs_integer, xs_number, xs_string, xs_hook_text, xs_array, xs_hash, xs_store, xs_object,
    xs_push, xs_push_only_string, xs_call,
};
