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

MAIN(CASE(text), CASE(binary), CASE(a_stream_cut_inside_a_sample_is_an_error))
