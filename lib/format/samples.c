#include "format/format.h"

#include "core/kernels.h"

static bool is_ascii_text(char c)
{
    return (c >= ' ' && c <= '~') || c == '\n' || c == '\r' || c == '\t';
}

/* Text would make plausible doubles. Real ones are seldom all printable, and with a newline. */
ss_claim ss_claim_unmarked(ss_opening *o, ss_stated_format format)
{
    enum { ENOUGH = 64 };
    size_t i = 0;
    bool newline = false;
    if (o->stated != format)
        return SS_NOT_MINE;
    for (; i < ENOUGH && ss_has_bytes(o, i + 1); i++) {
        char c = o->source->data[i];
        if (!is_ascii_text(c))
            return SS_MINE;
        newline |= c == '\n' || c == '\r';
    }
    if (i >= sizeof(double) && newline)
        return ss_refuse_input(o, SS_CAUSE_OTHER, "this is text, not binary; leave out `from`");
    return SS_MINE;
}

static ss_claim claim_bin(ss_opening *o)
{
    bool has_magic = ss_opens_with(o, SS_MAGIC, SS_MAGIC_LETTERS);
    if (has_magic && o->stated > SS_FROM_F64)
        return ss_refuse_input(o, SS_CAUSE_OTHER, "this is a bin stream; leave out `from`");
    if (!has_magic && o->stated == SS_FROM_BIN && ss_source_unread(o->source) > 0)
        return ss_refuse_input(
            o, SS_CAUSE_OTHER,
            "a bin stream starts with its magic word; for bare doubles give `from=f64`");
    return ss_mine_if(has_magic || o->stated == SS_FROM_BIN);
}

static ss_claim claim_bare(ss_opening *o)
{
    return ss_claim_unmarked(o, o->stated == SS_FROM_F32 ? SS_FROM_F32 : SS_FROM_F64);
}

const ss_format ss_bin_format = {.claim = claim_bin, .form = SS_FORM_SAMPLES};
const ss_format ss_bare_format = {.claim = claim_bare, .form = SS_FORM_SAMPLES};

ss_samples ss_samples_of(ss_source *source, ss_stated_format stated, ss_value_rules *rules)
{
    ss_sample_type type = {'f', stated == SS_FROM_F32 ? sizeof(float) : sizeof(double), false};
    return (ss_samples){
        .source = source, .rules = rules, .type = type, .previous = NAN, .axis = ss_unknown_axis()};
}

/* Whole samples only; the bytes of a split one stay in the source. */
static ss_status read_whole(ss_source *s, char *to, size_t capacity, size_t size, size_t *count,
                            ss_error *err)
{
    size_t have = ss_min(ss_source_unread(s), capacity * size), got;
    memcpy(to, s->data + s->start, have);
    s->start += have;
    for (; have < size && !s->ended; have += got)
        SS_TRY(ss_source_read(s, to + have, capacity * size - have, &got, err));
    *count = have / size;
    size_t split = have % size;
    if (split > 0 && *count == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the stream is cut short, %zu bytes into a sample",
                       s->name, split);
    if (split > 0) {
        memcpy(s->data, to + have - split, split);
        s->start = 0;
        s->end = split;
    }
    return SS_OK;
}

static double to_double(uint64_t bits, ss_sample_type type, ss_i128 *exact)
{
    size_t spare = 64 - 8 * type.size;
    bits = type.big_endian ? __builtin_bswap64(bits) >> spare : bits;
    int64_t with_sign = (int64_t)(bits << spare) >> spare;
    if (exact)
        *exact = type.kind == 'u' ? (ss_i128)bits : with_sign;
    if (type.kind != 'f')
        return type.kind == 'u' ? (double)bits : (double)with_sign;
    union {
        uint64_t bits;
        double wide;
        float narrow;
    } value = {bits};
    return type.size == sizeof(float) ? value.narrow : value.wide;
}

/* In place, from the back. */
static void widen(double *x, size_t n, ss_sample_type type, ss_i128 *exact)
{
    bool native = type.kind == 'f' && !type.big_endian;
    for (size_t i = n; native && type.size == sizeof(float) && i-- > 0;) {
        float value;
        memcpy(&value, (const char *)x + i * sizeof value, sizeof value);
        x[i] = value;
    }
    for (size_t i = n; !native && i-- > 0;) {
        uint64_t bits = 0;
        memcpy(&bits, (const char *)x + i * type.size, type.size);
        x[i] = to_double(bits, type, exact ? &exact[i] : NULL);
    }
}

static ss_status take_header_word(ss_samples *s, const unsigned char *word, ss_error *err)
{
    int version = word[SS_MAGIC_LETTERS], latest = SS_MAGIC[SS_MAGIC_LETTERS];
    if (!s->is_in_axis && (version < 1 || version > latest))
        return SS_FAIL(
            err, SS_BAD_DATA,
            "the stream has format version %d, and this reads 1 to %d; install a later selfsim",
            version, latest);
    if (!s->is_in_axis) {
        s->axis_length = 0;
        s->is_in_axis = version > 1;
    } else if (memcmp(word + SS_AXIS_BYTES, SS_AXIS_NAN, 2) == 0 &&
               s->axis_length < sizeof s->axis_text) {
        memcpy(s->axis_text + s->axis_length, word, SS_AXIS_BYTES);
        s->axis_length += SS_AXIS_BYTES;
        s->is_in_axis = !memchr(word, '\n', SS_AXIS_BYTES);
    } else {
        return SS_FAIL(err, SS_BAD_DATA, "the axis of the series is damaged");
    }
    if (s->is_in_axis)
        return SS_OK;
    SS_TRY(ss_axis_parse(&s->axis, s->axis_text, s->axis_length, s->has_axis, err));
    s->has_axis = true;
    return SS_OK;
}

/* What stands for a value that is not finite, or for a counter's reading: NaN to leave it out. */
static ss_status replace(ss_samples *s, double *value, uint64_t place, ss_error *err)
{
    unsigned char bytes[sizeof *value];
    memcpy(bytes, value, sizeof bytes);
    if (s->is_in_axis || (isnan(*value) && memcmp(bytes, SS_MAGIC, SS_MAGIC_LETTERS) == 0))
        return take_header_word(s, bytes, err);
    if (isinf(*value))
        return SS_FAIL(err, SS_BAD_DATA, "infinity is not a sample");
    if (s->rules->counting && *value >= 0x1p53 && s->type.kind != 'f')
        return SS_FAIL(err, SS_BAD_DATA,
                       "`counter` reads a value above 2^53 exactly only from text");
    if (s->rules->counting)
        return ss_replace_reading(s->rules, (ss_counter_value){*value, 0}, place, s->previous,
                                  value, err);
    return ss_replace_missing(s->rules, s->previous, value, err);
}

static ss_status keep_samples(ss_samples *s, double *x, size_t *count, ss_error *err)
{
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        uint64_t place = s->taken + kept + 1 + s->rules->counter.started;
        bool is_plain = isfinite(x[i]) && !s->rules->counting && !s->is_in_axis;
        if (!is_plain && replace(s, &x[i], place, err) != SS_OK) {
            ss_prefix_message(err, "%s: sample %.0f", s->source->name, (double)place);
            return SS_BAD_DATA;
        }
        if (!isnan(x[i]))
            s->previous = x[kept++] = x[i];
    }
    *count = kept;
    return SS_OK;
}

/* A NumPy file says how many samples it has. */
static ss_status check_count(ss_samples *s, size_t wanted, size_t count, ss_error *err)
{
    if (s->left == 0 && count > 0)
        return SS_FAIL(err, SS_BAD_DATA,
                       "%s: more follows the NumPy array; save each array in a file of its own",
                       s->source->name);
    if (wanted > 0 && count == 0)
        return SS_FAIL(err, SS_BAD_DATA, "%s: the NumPy array is cut short by %.0f samples",
                       s->source->name, (double)s->left);
    s->left -= count;
    return SS_OK;
}

ss_status ss_read_samples(ss_samples *s, double *x, size_t capacity, size_t *count, ss_error *err)
{
    do {
        size_t wanted = s->is_counted ? ss_min(capacity, s->left) : capacity;
        SS_TRY(read_whole(s->source, (char *)x, ss_max(wanted, 1), s->type.size, count, err));
        if (s->is_counted)
            SS_TRY(check_count(s, wanted, *count, err));
        if (*count == 0)
            return SS_OK;
        widen(x, *count, s->type, s->exact);
        if (!s->rules->counting && !s->is_in_axis && isfinite(ss_kernels()->dot(x, x, *count)))
            s->previous = x[*count - 1];
        else
            SS_TRY(keep_samples(s, x, count, err));
    } while (*count == 0);
    ss_rising_add(&s->rules->rising, x, *count, s->taken + 1);
    s->taken += *count;
    return SS_OK;
}
