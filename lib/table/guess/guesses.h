/* Every guess about the layout of a text, in the order in which they are made. Each is a function
 * that looks at the preview, notes in the layout what it finds, and says "mine", "not mine" or
 * "damaged". A new guess is such a function and a line here, with the program that calls for it.
 *
 * GUESS(ALWAYS, f) is always asked, and GUESS(OR_ELSE, f) only if no guess since the last ALWAYS
 * has said "mine". LINE_GUESS(role, f) is asked about each line that has no role yet.
 *
 * If `where` picks rows, the list is gone through again with those rows alone. What is guessed
 * later, from all the rows, is in the folder above: where the table ends, which columns hold times,
 * and which tell kinds of row apart. */

/* OMNeT++ declares its vectors among their data, so only rows that start with a digit count. */
GUESS(ALWAYS, ss_guess_omnet_vectors)

/* The delimiter (delimiter.c). Commas come late, as they may lie inside numbers. */
GUESS(ALWAYS, ss_guess_known_delimiter)
GUESS(OR_ELSE, ss_guess_semicolons) /* Excel, where the comma is the decimal mark */
GUESS(OR_ELSE, ss_guess_tabs)       /* tshark -T fields, and our own reports */
GUESS(OR_ELSE, ss_guess_bars)       /* ffprobe -of compact, and tshark -z io,stat */
GUESS(OR_ELSE, ss_guess_commas)     /* Wireshark, Grafana, nfdump and other writers of CSV */
GUESS(OR_ELSE, ss_guess_blanks)     /* NumPy, Octave, and logs */

/* The columns (cells.c). */
GUESS(ALWAYS, ss_guess_width)            /* the commonest among rows with a number */
GUESS(ALWAYS, ss_guess_labels)           /* ffprobe writes name=value, and MGEN name>value */
GUESS(ALWAYS, ss_guess_kinds)            /* numbers, times or text, as most later rows have */
GUESS(ALWAYS, ss_guess_simulator_events) /* ns-2 and ns-3 start a row with a letter and a time */
GUESS(ALWAYS, ss_guess_stated_times)     /* the cells that `time-format` fits (dates.c) */

/* Which lines are titles (headers.c). */
LINE_GUESS(SS_TITLE, ss_line_is_border)          /* tshark -z io,stat draws a frame */
LINE_GUESS(SS_TITLE, ss_line_is_timed_header)    /* sar starts its header with the time */
LINE_GUESS(SS_DATA, ss_line_has_stated_time)     /* no other guess knows its form */
LINE_GUESS(SS_DATA, ss_line_has_spare_words)     /* ffprobe adds a frame's side data to its row */
LINE_GUESS(SS_DATA, ss_line_is_log_entry)        /* tcpdump's words vary after the time */
LINE_GUESS(SS_DATA, ss_line_is_shifted_row)      /* iperf 2 writes 0.0- 1.0, but 9.0-10.0 */
LINE_GUESS(SS_DATA, ss_line_is_full_row)         /* a poller may write "timeout" for a number */
LINE_GUESS(SS_TITLE, ss_line_names_values)       /* any header has words above numbers */
LINE_GUESS(SS_TITLE, ss_line_is_prose)           /* iperf 3 starts with lines of another width */
LINE_GUESS(SS_TITLE, ss_line_is_numbered_header) /* pandas heads unnamed columns 0, 1, ... */
GUESS(ALWAYS, ss_guess_first_row)                /* the data starts below them */

/* What the cells hold (cells.c). */
GUESS(ALWAYS, ss_guess_shared_style) /* Excel and Grafana write numbers as the locale does */
GUESS(ALWAYS, ss_guess_own_marks)    /* tcpdump's "ack 1, win 100" says nothing of its times */
GUESS(ALWAYS, ss_guess_lists)        /* OMNeT++'s scavetool puts a whole vector in a cell */
GUESS(ALWAYS, ss_guess_units_inside) /* Grafana writes 315 kB/s */
GUESS(ALWAYS, ss_guess_units_beside) /* iperf writes 1.36 and MBytes as two fields */

/* The names of the columns (headers.c). */
GUESS(ALWAYS, ss_guess_earlier_names)  /* rows that were picked keep those of the whole table */
GUESS(ALWAYS, ss_guess_header_lines)   /* R and RRDtool leave the first column without one */
GUESS(ALWAYS, ss_guess_header_comment) /* NumPy, Zeek and our own reports write them behind a # */
GUESS(ALWAYS, ss_guess_label_names)    /* ffprobe has only its labels */
GUESS(ALWAYS, ss_guess_vector_names)   /* OMNeT++ has none, but its columns are fixed */

/* What the names help to tell (cells.c, dates.c). */
GUESS(ALWAYS, ss_guess_frame_types) /* ffprobe and EvalVid list the frames of a video */
GUESS(ALWAYS, ss_guess_dates) /* syslog spreads one over several cells, and Excel counts days */
GUESS(ALWAYS, ss_guess_steps) /* pollers keep a step, while tshark and web servers list events */
GUESS(ALWAYS, ss_guess_title_unit) /* Cacti writes the label of its axis above the table */
