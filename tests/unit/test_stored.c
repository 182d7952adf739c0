/* Models that earlier releases stored lose nothing when they are read. */
#include "check.h"

#include <glob.h>

enum { MOST_BYTES = 1 << 21 };

/* Counts the words below the first line that `written` lacks, in their order. */
static size_t count_lost(char *stored, char *written)
{
    char *next_stored = strchr(stored, '\n'), *next_written;
    const char *found = strtok_r(written, " \n", &next_written);
    size_t lost = 0;
    for (char *line; (line = strsep(&next_stored, "\n"));) {
        char *rest;
        for (char *word = strtok_r(line, " ", &rest); word && *word != '#';
             word = strtok_r(NULL, " ", &rest)) {
            while (found && strcmp(found, word) != 0)
                found = strtok_r(NULL, " \n", &next_written);
            lost += !found;
            found = found ? strtok_r(NULL, " \n", &next_written) : NULL;
        }
    }
    return lost;
}

TEST(every_word_of_a_stored_model_is_written_again)
{
    static char stored[MOST_BYTES];
    glob_t files;
    assert_int_equal(glob("tests/fixtures/stored/*.model", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file = fopen(files.gl_pathv[i], "r");
        assert_non_null(file);
        size_t length = fread(stored, 1, MOST_BYTES - 1, file);
        stored[length] = '\0';
        fclose(file);
        ss_model *model;
        char *written;
        OK(ss_model_parse(&model, stored, length, files.gl_pathv[i], &error));
        OK(ss_model_format(model, &written, &error));
        assert_int_equal(count_lost(stored, written), 0);
        free(written);
        ss_model_free(model);
    }
    globfree(&files);
}

MAIN(CASE(every_word_of_a_stored_model_is_written_again))
