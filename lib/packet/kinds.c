/* Every kind of input. Each is asked in turn, and says "mine", "not mine" or "damaged". A mark in
 * the first bytes counts for more than the setting `from`, so the kinds that have one come first.
 */
#include "packet/kinds.h"

static ss_claim claim_ns3(ss_opening *o)
{
    return o->stated == SS_FROM_NS3 ? ss_claim_text(o) : SS_NOT_MINE;
}

static const ss_input_kind *const kinds[] = {
    &ss_pcap_input,
    &ss_pcapng_input,
    &(const ss_input_kind){ss_claim_npy, SS_FORM_SAMPLES, .open_samples = ss_read_npy_header},
    &(const ss_input_kind){.claim = ss_claim_foreign},
    &(const ss_input_kind){.claim = ss_claim_json},
    &(const ss_input_kind){ss_claim_bin, .form = SS_FORM_SAMPLES},
    &(const ss_input_kind){ss_claim_bare, .form = SS_FORM_SAMPLES},
    &ss_ns2_input,
    &(const ss_input_kind){claim_ns3, SS_FORM_TEXT,
                           .trace = {"index, type, time and size", 2, 3, "ms", false}},
    &(const ss_input_kind){ss_claim_text, .form = SS_FORM_TEXT}, /* claims all that is left */
};

ss_status ss_find_input_kind(ss_source *source, ss_stated_format stated, const ss_input_kind **kind,
                             ss_error *err)
{
    ss_opening opening = {source, stated, SS_OK, err};
    size_t i = 0;
    while (kinds[i]->claim(&opening) == SS_NOT_MINE)
        i++;
    *kind = kinds[i];
    return opening.status;
}
