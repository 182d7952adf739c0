/* The habits that programs have in writing tables: labels, units, lists and kinds of row. */
#ifndef SS_TABLE_HABITS_H
#define SS_TABLE_HABITS_H

#include "table/preview.h"

/* Marks the columns whose cells are written name=value, and leaves the values in the preview. */
void ss_find_labels(ss_preview *p, ss_layout *layout);

/* Gives those columns that name. */
void ss_name_by_labels(ss_layout *layout);

/* Marks the columns that have units, lists or the types of video frames. */
void ss_find_habits(const ss_preview *p, size_t first_row, ss_layout *layout);

/* Whether the rows, once split, are a text trace of ns-2 or ns-3: an event's letter, then a time.
 */
bool ss_lists_simulator_events(const ss_preview *p);

/* Whether the lines start a result file of OMNeT++, and the filter wants no words from it. */
bool ss_lists_vectors(const ss_preview *p, const ss_filter *filter);
void ss_name_vector_columns(ss_layout *layout);

#endif
