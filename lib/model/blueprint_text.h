/* The entry `twin` of a model file. */
#ifndef SS_MODEL_BLUEPRINT_TEXT_H
#define SS_MODEL_BLUEPRINT_TEXT_H

#include "model/words.h"
#include <stdio.h>

/* Reads what follows the word "twin", and gives the model its blueprint. */
ss_status ss_read_blueprint(ss_words *in, ss_model *model);

void ss_write_blueprint(FILE *out, const ss_model *model);

/* The fewest digits that read back to the same number, whatever the locale. */
void ss_write_number(FILE *out, const char *before, double value);

#endif
