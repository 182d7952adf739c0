#include "packet/capture.h"

ss_status ss_await_bytes(ss_packets *p, ss_batch *b, size_t count, bool insist, ss_error *err)
{
    ss_source *s = p->source;
    if (insist || (b->wait && b->count == 0))
        SS_TRY(ss_source_want(s, count, err));
    b->state = ss_source_unread(s) >= count ? SS_LINE_CONTENT
               : s->ended                   ? SS_LINE_END
                                            : SS_LINE_STALLED;
    if (b->state == SS_LINE_END && ss_source_unread(s) > 0) {
        ss_warn_cut_short(p);
        s->start = s->end;
    }
    return SS_OK;
}

void ss_warn_cut_short(ss_packets *p)
{
    ss_warn(p->warnings, SS_NOTE_CUT_SHORT, 0,
            "the capture is cut short after packet %.0f; only the whole packets are read",
            (double)p->source->line);
}

ss_status ss_refuse_damage(const ss_packets *p, const char *how, ss_error *err)
{
    return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_DAMAGED_CAPTURE,
                           "%s: the capture is damaged after packet %.0f: %s", p->source->name,
                           (double)p->source->line, how);
}
