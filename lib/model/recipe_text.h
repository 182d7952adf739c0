/* The entry `twin` of a model file. */
#ifndef SS_MODEL_RECIPE_TEXT_H
#define SS_MODEL_RECIPE_TEXT_H

#include "model/words.h"
#include <stdio.h>

/* Reads what follows the word "twin", and gives the model its recipe. */
ss_status ss_read_recipe(ss_words *in, ss_model *model);

void ss_write_recipe(FILE *out, const ss_model *model);

/* The fewest digits that read back to the same number, whatever the locale. */
void ss_write_number(FILE *out, const char *before, double value);

#endif
