/* The whole library; see libselfsim(3). */
#ifndef SELFSIM_SELFSIM_H
#define SELFSIM_SELFSIM_H

#include <selfsim/fit.h>
#include <selfsim/flow.h>
#include <selfsim/generate.h>
#include <selfsim/hurst.h>
#include <selfsim/loss.h>
#include <selfsim/packet.h>
#include <selfsim/queue.h>
#include <selfsim/random.h>
#include <selfsim/stats.h>
#include <selfsim/twin.h>
#include <selfsim/units.h>

#endif
