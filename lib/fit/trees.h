/* Learns how a trace fills its slots. */
#ifndef SS_FIT_TREES_H
#define SS_FIT_TREES_H

#include "fit/log.h"
#include "model/packets.h"

/* The log has been cut to this slot. The model is the caller's to free, even on failure. */
ss_status ss_learn_packets(const ss_packet_log *log, int64_t slot, ss_packet_model **model,
                           ss_error *err);

#endif
