/* GSL reports an error to one handler for the whole process, and the default one aborts. The
 * handler belongs to the host program, so the library must neither call it nor keep it. */
#ifndef SS_CORE_QUIET_H
#define SS_CORE_QUIET_H

/* From here to the end of the block, GSL's errors in this thread show only in what its functions
 * return. It must come before each call that can raise one; tests/layers.sh checks that it does.
 * Such blocks may nest, but must not call back into the host. */
#define SS_QUIET_GSL                                                                               \
    __attribute__((cleanup(ss_quiet_end), unused)) const int quiet_gsl_ = ss_quiet_begin()

/* Returns the number of such blocks that the thread was already in. */
int ss_quiet_begin(void);
void ss_quiet_end(const int *outer_blocks);

#endif
