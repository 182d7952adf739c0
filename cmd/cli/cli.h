/* What every program uses. */
#pragma once

#include "cli/input.h"
#include "cli/messages.h"
#include "cli/output.h"
#include "cli/report.h"
