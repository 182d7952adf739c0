/* Dates as a spreadsheet keeps them: a number of days, with the time of day as its fraction. */
#ifndef SS_TABLE_DAY_NUMBERS_H
#define SS_TABLE_DAY_NUMBERS_H

#include "table/dates.h"

/* The numbers that a spreadsheet gives to the first days of 1970 and of 2100. */
enum { SS_SPREADSHEET_EPOCH = 25569, SS_LAST_DAY_NUMBER = 73051 };

/* From a spreadsheet's number of days, which was rounded to so many decimals, or to its own if
 * those are more. */
void ss_date_of_day_number(double days, int decimals, ss_date *date);
int ss_count_decimals(double days);

#endif
