/* However the bytes are split between reads, the samples are the same. */
#include "check.h"

#include <sys/socket.h>
#include <unistd.h>

#define BYTES(literal) literal, sizeof(literal) - 1
#define MAGIC "SSBIN\x01\xf8\x7f"
#define ONE_AND_A_HALF "\0\0\0\0\0\0\xf8\x3f"
#define MINUS_TWENTY "\0\0\0\0\0\0\x34\xc0"

/* A packet socket gives each write to a read of its own. Bytes up to `first` come together, and the
 * rest `step` at a time. */
static ss_status read_split(const char *bytes, size_t length, size_t first, size_t step,
                            const ss_setting *settings, double **x, size_t *n)
{
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends), 0);
    for (size_t done = 0, part = first; done < length;
         done += part, part = ss_min(step, length - done))
        assert_int_equal(write(ends[1], bytes + done, part), part);
    close(ends[1]);
    ss_reader *reader;
    ss_status status = ss_reader_new(&reader, ends[0], "in", settings, &error);
    static double samples[4096];
    *x = samples;
    *n = 0;
    for (size_t got = 1; status == SS_OK && got > 0; *n += got)
        status = ss_reader_read(reader, samples + *n, 1024, &got, &error);
    ss_reader_free(reader);
    close(ends[0]);
    return status;
}

static void check(const char *bytes, size_t length, const ss_setting *settings)
{
    for (size_t trial = 0; trial < 2 * length; trial++) {
        double *x;
        size_t n;
        OK(read_split(bytes, length, 1 + trial / 2, trial % 2 ? 1 : length, settings, &x, &n));
        assert_int_equal(n, 3);
        assert_true(x[0] == 1.5 && x[1] == -20 && x[2] == 1.5);
    }
}

TEST(text)
{
    check(BYTES("1.5\n-20\n1.5\n"), NULL);
    check(BYTES("\xef\xbb\xbf# title\r\n1.5\r\n\xe2\x88\x92"
                "2D+01\r\n+15e-1"),
          NULL);
    check(BYTES("1.5\r-20\r1.5\r"), NULL);
    check(BYTES("\xff\xfe"
                "1\0.\0"
                "5\0\n\0-\0"
                "2\0"
                "0\0\n\0"
                "1\0.\0"
                "5\0"),
          NULL);
    check(BYTES("note;x\n\"a\nb\";1,5\nc;-20\nd;1,5\n"), SETTINGS({"column", 0, "X"}));
}

TEST(binary)
{
    check(BYTES(MAGIC ONE_AND_A_HALF MINUS_TWENTY MAGIC ONE_AND_A_HALF), NULL);
    check(BYTES(ONE_AND_A_HALF MINUS_TWENTY ONE_AND_A_HALF), SETTINGS({"from", 0, "f64"}));
    check(BYTES("\0\0\xc0\x3f\0\0\xa0\xc1\0\0\xc0\x3f"), SETTINGS({"from", 0, "f32"}));
}

TEST(numpy)
{
    check(BYTES("\x93NUMPY\1\0\x1c\0{'descr':'>f4','shape':(3,)}"
                "\x3f\xc0\0\0\xc1\xa0\0\0\x3f\xc0\0\0"),
          NULL);
}

TEST(captures)
{
    const char pcap[] = "\xd4\xc3\xb2\xa1\2\0\4\0\0\0\0\0\0\0\0\0\xff\0\0\0\1\0\0\0"
                        "\1\0\0\0\0\0\0\0\3\0\0\0\x40\0\0\0xyz"
                        "\2\0\0\0\0\0\0\0\0\0\0\0\0\1\0\0";
    const char pcapng[] = "\n\r\r\n\0\0\0\x1c\x1a\x2b\x3c\x4d\0\1\0\0\0\0\0\0\0\0\0\0\0\0\0\x1c"
                          "\0\0\0\1\0\0\0\x14\0\1\0\0\0\0\0\0\0\0\0\x14"
                          "\0\0\0\6\0\0\0\x20\0\0\0\0\0\0\0\0\0\0\0\1\0\0\0\0\0\0\0\x40\0\0\0\x20"
                          "\0\0\7\7\0\0\0\x10wxyz\0\0\0\x10"
                          "\0\0\0\6\0\0\0\x20\0\0\0\0\0\0\0\0\0\0\0\2\0\0\0\0\0\0\1\0\0\0\0\x20";
    for (size_t trial = 0; trial < 2 * (sizeof pcap - 1); trial++) {
        double *x;
        size_t n, length = trial % 2 ? sizeof pcap - 1 : sizeof pcapng - 1;
        OK(read_split(trial % 2 ? pcap : pcapng, length, 1 + trial / 2, 1 + trial % 7,
                      SETTINGS({"column", 0, "size"}), &x, &n));
        assert_true(n == 2 && x[0] == 64 && x[1] == 256);
    }
}

TEST(every_condition_of_where_holds)
{
    check(BYTES("a,b,x\n1,p,1.5\n1,q,7\n2,p,8\n3,p,-20\n1,p,1.5\n"),
          SETTINGS({"column", 0, "x"}, {"where", 0, "a=1"}, {"where", 0, "b=p"},
                   {"where", 0, "a=3"}));
}

static void print_random_number(FILE *file, ss_rng *rng, double *value)
{
    char text[64];
    uint64_t bits = ss_rng_bits(rng);
    int places = (int)(bits % 20);
    double x = (ss_rng_uniform(rng) - 0.3) * pow(10, (double)(bits / 20 % 21));
    snprintf(text, sizeof text, bits % 97 ? "%.*f" : "%.*e", bits % 3 ? places : 0, x);
    fputs(text, file);
    *value = strtod(text, NULL);
}

enum { ROWS = 20000 };

/* Row i has the time i + i / 10^6, and the value expected[i]. */
static ss_reader *open_random_table(FILE *file, const char *between, const char *line_end,
                                    const char *column, double *expected)
{
    ss_rng rng = seeded(1);
    ss_reader *reader;
    for (int i = 0; i < ROWS; i++) {
        double other;
        fprintf(file, "%d.%06d%s", i, i, between);
        print_random_number(file, &rng, &other);
        fputs(between, file);
        print_random_number(file, &rng, &expected[i]);
        fputs(i % 1000 == 999 ? " # a comment\n" : line_end, file);
    }
    rewind(file);
    OK(ss_reader_new(&reader, fileno(file), "in", SETTINGS({"column", 0, column}), &error));
    return reader;
}

TEST(plain_rows_read_as_strtod_reads_them)
{
    const char *const forms[][2] = {{",", "\n"}, {"\t", "\r\n"}, {"  ", " \n"}, {";", "\n"}};
    static double expected[ROWS], gap[ROWS], x[ROWS];
    for (size_t trial = 0; trial < 2 * SS_LENGTH(forms); trial++) {
        FILE *file = tmpfile();
        bool events = trial % 2;
        ss_reader *reader = open_random_table(file, forms[trial / 2][0], forms[trial / 2][1],
                                              events ? "1" : "3", expected);
        ss_trace *trace = NULL;
        if (events)
            OK(ss_trace_new(&trace, reader, SETTINGS({"weight", 0, "3"}), &error));
        for (size_t n = 0, got; n < ROWS; n += got) {
            OK(events ? ss_trace_read_events(trace, gap + n, x + n, ROWS - n, &got, &error)
                      : ss_reader_read(reader, x + n, ROWS - n, &got, &error));
            assert_true(got > 0);
        }
        assert_memory_equal(x, expected, sizeof x);
        for (size_t i = 1; events && i < ROWS; i++)
            assert_true(gap[i] == 1.000001);
        ss_trace_free(trace);
        ss_reader_free(reader);
        fclose(file);
    }
}

TEST(a_stream_cut_inside_a_sample_is_an_error)
{
    const char stream[] = MAGIC ONE_AND_A_HALF MINUS_TWENTY;
    for (size_t length = 5; length < sizeof stream - 1; length++) {
        double *x;
        size_t n;
        if (length % 8 != 0)
            FAILS(read_split(stream, length, 3, 2, NULL, &x, &n), SS_BAD_DATA, "cut short");
    }
}

TEST(a_warning_comes_with_what_was_seen_and_no_command)
{
    FILE *file = tmpfile();
    assert_non_null(file);
    fputs("A title\nhost;time_ms;x\n", file);
    for (int row = 0; row < 40; row++)
        fprintf(file, "%s;%d;%d\n", row % 2 ? "b" : "it's", 500 * (row / 2), row % 7);
    rewind(file);
    ss_reader *reader;
    double *x;
    size_t n;
    OK(ss_reader_new(&reader, fileno(file), "in", (ss_setting[]){{"column", 0, "x"}, {0}}, &error));
    OK(ss_reader_read_all(reader, 0, &x, &n, &error));
    assert_int_equal(ss_reader_flaw(reader)->kind, SS_FLAW_NONE);
    const ss_error *warning = ss_warning_details(ss_reader_warning(reader));
    assert_int_equal(warning->cause, SS_CAUSE_UNEVEN_TIMES);
    assert_memory_equal(warning->message, "in:4: ", 6);
    const ss_flaw *flaw = ss_reader_flaw(reader);
    assert_int_equal(flaw->kind, SS_FLAW_REPEATS);
    assert_true(flaw->line == 4);
    assert_string_equal(flaw->key, "host=it's");
    assert_string_equal(flaw->times, "time_ms");
    assert_string_equal(flaw->values, "x");
    assert_string_equal(flaw->time_unit, "ms");

    assert_true(flaw->step == 0.5 && isnan(flaw->origin) && flaw->span == 0);
    assert_null(ss_reader_warning(reader));
    free(x);
    ss_reader_free(reader);
    fclose(file);
}

static ss_reader *reader_of(FILE *file)
{
    ss_reader *reader;
    rewind(file);
    OK(ss_reader_new(&reader, fileno(file), "in", (ss_setting[]){{"column", 0, "x"}, {0}}, &error));
    return reader;
}

TEST(the_axis_is_settled_before_a_sample_is_taken_and_none_is_lost)
{
    enum { ZEROS = 300, LINES = 310 };
    FILE *file = tmpfile();
    assert_non_null(file);
    fputs("time,x\n", file);
    for (int row = 0; row < LINES; row++)
        fprintf(file, "%d,%s\n", 1700000000 + 60 * row, row < ZEROS ? "0" : "2 kB/s");
    fputs("1700099999,oops\n", file);
    ss_reader *reader = reader_of(file);
    ss_axis axis;
    OK(ss_reader_axis(reader, &axis, &error));
    assert_true(axis.slot == 60 && axis.start == 1700000000);
    assert_string_equal(axis.unit, "B/s");
    for (size_t row = 0, n; row < LINES; row++) {
        double x;
        OK(ss_reader_read(reader, &x, 1, &n, &error));
        assert_true(n == 1 && x == (row < ZEROS ? 0 : 2000));
    }
    FAILS(ss_reader_read(reader, &(double){0}, 1, &(size_t){0}, &error), SS_BAD_DATA, "in:312:");
    ss_reader_free(reader);
    fclose(file);
}

/* Each row's size and mark follow from its time, so a mark that went astray would show. */
TEST(marks_stay_with_their_events_as_stragglers_are_put_in_order)
{
    enum { LINES = 5000 };
    FILE *file = tmpfile();
    assert_non_null(file);
    fputs("x,size,mark,word\n", file);
    for (int row = 0; row < LINES; row++) {
        int time = row / 8 * 8 + row * 5 % 8;
        fprintf(file, "%de-3,%d,%d,%s\n", time, time % 1500, 3 * time, time % 3 ? "in" : "out");
    }
    ss_reader *reader = reader_of(file);
    ss_trace *events;
    OK(ss_trace_new(&events, reader, SETTINGS({"weight", 0, "size"}, {"marks", 0, "mark,word"}),
                    &error));
    for (int64_t time = 0; time < LINES; time++) {
        ss_packet p;
        OK(ss_trace_read_packets(events, &p, 1, &(size_t){0}, &error));
        assert_true(p.time == time * 1000000 && p.size == time % 1500 &&
                    p.mark[0] == 3.0 * (double)time);
        assert_string_equal(ss_mark_word(ss_trace_marks(events), 1, p.mark[1]),
                            time % 3 ? "in" : "out");
    }
    ss_trace_free(events);
    ss_reader_free(reader);
    fclose(file);
}

MAIN(CASE(text), CASE(the_axis_is_settled_before_a_sample_is_taken_and_none_is_lost),
     CASE(marks_stay_with_their_events_as_stragglers_are_put_in_order), CASE(binary), CASE(numpy),
     CASE(captures), CASE(every_condition_of_where_holds),
     CASE(plain_rows_read_as_strtod_reads_them), CASE(a_stream_cut_inside_a_sample_is_an_error),
     CASE(a_warning_comes_with_what_was_seen_and_no_command))
