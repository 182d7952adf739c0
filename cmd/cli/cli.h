/* What every program uses. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "cli/input.h"
#include "cli/messages.h"
#include "cli/output.h"
#include "cli/report.h"

#endif
