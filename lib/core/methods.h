/* Lists of methods: finding one by name, and showing it to a caller. */
#ifndef SS_CORE_METHODS_H
#define SS_CORE_METHODS_H

#include "core/settings.h"

/* A list's methods in turn; NULL past the end. */
typedef const ss_about *ss_method_list(size_t index);

/* `kind` names the list in the message. */
ss_status ss_find_method(ss_method_list *list, const char *kind, const char *name,
                         const ss_about **method, ss_error *err);

/* The public form of a method, which lasts as long as the program; NULL for NULL. */
const ss_method *ss_public_method(const ss_about *method);

#endif
