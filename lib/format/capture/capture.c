#include "format/capture.h"

ss_status ss_await_bytes(ss_packet_input *p, ss_event_request *request, size_t count, bool insist,
                         ss_error *err)
{
    ss_source *s = p->source;
    if (insist || ss_may_wait(request))
        SS_TRY(ss_source_want(s, count, err));
    request->state = SS_SUPPLIED;
    if (ss_source_unread(s) < count)
        request->state = s->ended ? SS_ENDED : SS_STALLED;
    if (request->state == SS_ENDED && ss_source_unread(s) > 0) {
        ss_warn_cut_short(p);
        s->start = s->end;
    }
    return SS_OK;
}

/* Each part has the frame's headers, and follows the one before as closely as the link allows. */
void ss_add_parts(ss_packet_input *p, ss_event_request *request)
{
    for (ss_joined_frame *f = &p->splitting; f->left > 0 && ss_wants_more(request);) {
        uint32_t payload = (uint32_t)ss_min(f->left, f->payload), size = f->headers + payload;
        ss_add_event(request->events, f->time, size, p->source->line);
        f->left -= payload;
        f->time += (ss_ticks)llround(size * 1e9 / p->link_rate) * SS_TICKS_PER_NANOSECOND;
    }
}

/* The parts wait for those of the frame before, but no card holds frames back for long. */
static ss_ticks start_of_parts(ss_packet_input *p, ss_ticks time)
{
    const ss_ticks longest_wait = SS_TICKS_PER_SECOND / 10;
    if (p->splitting.time <= time + longest_wait)
        return time > p->splitting.time ? time : p->splitting.time;
    ss_spoil(ss_warn(
        p->warnings, SS_WARN_LINK_RATE, p->source->line,
        "the frames come faster than the rate of `split-frames`, so that is not the link's"));
    return time;
}

void ss_add_unusual_record(ss_packet_input *p, ss_event_request *request, ss_ticks time,
                           const ss_record *record)
{
    uint32_t size, beside_ip, headers;
    ss_sizing sizing = ss_size_on_wire(record, &size, &p->drops);
    if (sizing == SS_NOT_A_PACKET) {
        p->source->line++;
        return;
    }
    if (sizing == SS_SIZE_TOO_LARGE)
        ss_spoil(ss_warn(
            p->warnings, SS_WARN_LINK_HEADERS, p->source->line + 1,
            "the sizes are too large, as link type %d adds a header that was never sent, and "
            "its length is not known here",
            (int)record->link));
    bool is_joined = size > SS_USUAL_MTU && size <= SS_LONGEST_RECORD &&
                     ss_measure_headers(record, &beside_ip, &headers) &&
                     size > beside_ip + SS_USUAL_MTU;
    if (is_joined && !isnan(p->link_rate)) {
        p->source->line++;
        p->splitting = (ss_joined_frame){start_of_parts(p, time), size - headers, headers,
                                         beside_ip + SS_USUAL_MTU - headers};
        ss_add_parts(p, request);
        return;
    }
    ss_add_packet(p, request, time, size);
    if (is_joined && size > SS_LARGEST_JUMBO_FRAME) {
        ss_note_occurrence(&p->joined, p->source->line);
        p->largest = (uint32_t)ss_max(p->largest, size);
    }
}

void ss_review_frames(const ss_packet_input *p)
{
    ss_flaw *flaw = NULL;
    if (p->joined.count > 0)
        flaw = ss_warn(
            p->warnings, SS_WARN_JOINED_FRAMES, p->joined.line,
            "%.0f frame%s of up to %.0f bytes, far above any MTU, %s never on the wire: the "
            "network card joins and splits such frames, which makes the traffic seem burstier "
            "than it was; split them with the link's rate, as in `split-frames=1Gbit/s`",
            (double)p->joined.count, p->joined.count > 1 ? "s" : "", (double)p->largest,
            p->joined.count > 1 ? "were" : "was");
    if (flaw)
        flaw->kind = SS_FLAW_JOINED_FRAMES;
    if (p->drops > 0)
        ss_warn(p->warnings, SS_WARN_DROPS, 0,
                "the capture records %.0f dropped packet%s, which it lacks; drops come in bursts, "
                "so the peaks are too low",
                (double)p->drops, p->drops > 1 ? "s" : "");
}

void ss_warn_cut_short(ss_packet_input *p)
{
    ss_warn(p->warnings, SS_WARN_CUT_SHORT, 0,
            "the capture is cut short after packet %.0f; only the whole packets are read",
            (double)p->source->line);
}

ss_status ss_refuse_damage(const ss_packet_input *p, const char *how, ss_error *err)
{
    return SS_FAIL_BECAUSE(err, SS_BAD_DATA, SS_CAUSE_DAMAGED_CAPTURE,
                           "%s: the capture is damaged after packet %.0f: %s", p->source->name,
                           (double)p->source->line, how);
}
