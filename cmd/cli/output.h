/* Standard output, or the file of -o, which appears only once it is whole. */
#pragma once

#include <selfsim/packet.h>

/* Call before the work starts, so that a bad path costs nothing. Returns the descriptor. */
int cli_open_output(void);
const char *cli_output_name(void);
bool cli_output_is_terminal(void);
void cli_write_bytes(const void *bytes, size_t length);

/* For a program that writes to the descriptor itself. */
void cli_expect_writes(bool binary);

/* The same for a series, in the format asked for. The count is 0 unless it is sure. */
void cli_open_series(uint64_t count);
void cli_write_axis(const ss_axis *axis);
void cli_write_series(const double *x, size_t n);

/* Completes the output; returns the exit status. */
int cli_finish(void);

/* For packets: opens the output in the format of these settings, and at the end passes on any
 * warning, frees the packetiser and does as cli_finish(). */
ss_packetiser *cli_open_packets_out(const ss_setting *settings);
int cli_finish_packets(ss_packetiser *packetiser);

/* Writing a file under a temporary name, so that it appears only once it is whole. A failure or a
 * fatal signal removes the temporary file. There is one such file at a time. */

/* Starts a file that is to become `path`, which must not be a link, and returns its descriptor.
 * Fails at once if `path` could not be replaced. `name` is for messages. */
int cli_begin_replacing(const char *path, const char *name);

/* Closes the descriptor, and puts the file in its place. */
void cli_finish_replacing(int fd);

/* The length of the folder's part of a path, with its last slash. */
int cli_folder_length(const char *path);

/* What only Linux can do for the programs. On other systems these do nothing. */

/* If the descriptor is a pipe, gives it room enough to run at full speed. */
void cli_widen_pipe(int fd);

/* Whether the file is known to be mounted by itself, as a container may be given one. */
bool cli_is_mount_point(const char *path);
