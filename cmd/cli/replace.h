/* Writing a file under a temporary name, so that it appears only once it is whole. A failure or a
 * fatal signal removes the temporary file. There is one such file at a time. */
#ifndef CLI_REPLACE_H
#define CLI_REPLACE_H

/* Starts a file that is to become `path`, which must not be a link, and returns its descriptor.
 * Fails at once if `path` could not be replaced. `name` is for messages. */
int cli_begin_replacing(const char *path, const char *name);

/* Closes the descriptor, and puts the file in its place. */
void cli_finish_replacing(int fd);

/* The length of the folder's part of a path, with its last slash. */
int cli_folder_length(const char *path);

#endif
