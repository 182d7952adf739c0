/* Every guess about the layout of a text, in the order in which they are made. Each is a function
 * that looks at the preview, and notes in the layout what it finds, or a failure in the preview. A
 * new guess is such a function and a line here, with the program that calls for it.
 * LINE_GUESS(role, f) is asked about each line that has no role yet.
 *
 * If `where` picks rows, the list is gone through again with those rows alone. What is guessed
 * later, from all the rows, is in the folder above: where the table ends, which columns hold times,
 * and which tell kinds of row apart. */

/* OMNeT++ declares its vectors among their data, so only rows that start with a digit count. */
GUESS(ss_guess_omnet_vectors)

/* The delimiter, unless it was stated (delimiter.c). */
GUESS(ss_guess_delimiter)

/* The columns (cells.c). */
GUESS(ss_guess_width)            /* the commonest among rows with a number */
GUESS(ss_guess_labels)           /* ffprobe writes name=value, and MGEN name>value */
GUESS(ss_guess_kinds)            /* numbers, times or text, as most later rows have */
GUESS(ss_guess_simulator_events) /* ns-2 and ns-3 start a row with a letter and a time */
GUESS(ss_guess_stated_times)     /* the cells that `time-format` fits (dates.c) */

/* Which lines are titles (headers.c). */
LINE_GUESS(SS_TITLE, ss_line_is_border)       /* tshark -z io,stat draws a frame */
LINE_GUESS(SS_TITLE, ss_line_is_timed_header) /* sar starts its header with the time */
LINE_GUESS(SS_DATA, ss_line_has_stated_time)  /* no other guess knows its form */
LINE_GUESS(SS_DATA, ss_line_is_log_entry)     /* tcpdump's words vary after the time */
LINE_GUESS(SS_DATA,
           ss_line_is_shifted_row)         /* iperf 2 writes 0.0- 1.0, and ffprobe adds side data */
LINE_GUESS(SS_DATA, ss_line_is_full_row)   /* a poller may write "timeout" for a number */
LINE_GUESS(SS_TITLE, ss_line_names_values) /* any header has words above numbers */
LINE_GUESS(SS_TITLE, ss_line_is_prose)     /* iperf 3 starts with lines of another width */
LINE_GUESS(SS_TITLE, ss_line_is_numbered_header) /* pandas heads unnamed columns 0, 1, ... */
GUESS(ss_guess_first_row)                        /* the data starts below them */

/* What the cells hold (cells.c). */
GUESS(ss_guess_shared_style) /* Excel and Grafana write numbers as the locale does */
GUESS(ss_guess_own_marks)    /* tcpdump's "ack 1, win 100" says nothing of its times */
GUESS(ss_guess_lists)        /* OMNeT++'s scavetool puts a whole vector in a cell */
GUESS(ss_guess_packet_lines) /* sspkt writes a time, a size and any marks */
GUESS(ss_guess_units_inside) /* Grafana writes 315 kB/s */
GUESS(ss_guess_units_beside) /* iperf writes 1.36 and MBytes as two fields */

/* The names of the columns (headers.c). */
GUESS(ss_guess_earlier_names)  /* rows that were picked keep those of the whole table */
GUESS(ss_guess_header_lines)   /* R and RRDtool leave the first column without one */
GUESS(ss_guess_header_comment) /* NumPy, Zeek and our own reports write them behind a # */
GUESS(ss_guess_label_names)    /* ffprobe has only its labels */
GUESS(ss_guess_vector_names)   /* OMNeT++ has none, but its columns are fixed */

/* What the names help to tell (cells.c, dates.c). */
GUESS(ss_guess_frame_types) /* ffprobe and EvalVid list the frames of a video */
GUESS(ss_guess_dates)       /* syslog spreads one over several cells, and Excel counts days */
GUESS(ss_guess_steps)       /* pollers keep a step, while tshark and web servers list events */
GUESS(ss_guess_title_unit)  /* Cacti writes the label of its axis above the table */
