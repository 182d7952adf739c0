/* The list of the formats. */
#include "format/format.h"

/* Each is asked in turn, and says "mine", "not mine" or "damaged". A mark in the first bytes counts
 * for more than the setting `from`, so the formats that have one come first. Text claims all that
 * is left. */
static const ss_format *const readable[] = {&ss_pcap_format,    &ss_pcapng_format, &ss_npy_format,
                                            &ss_foreign_format, &ss_bin_format,    &ss_bare_format,
                                            &ss_ns2_format,     &ss_ns3_format,    &ss_text_format};

ss_status ss_find_format(ss_source *source, ss_stated_format stated, const ss_format **format,
                         ss_error *err)
{
    ss_opening opening = {source, stated, SS_OK, err};
    size_t i = 0;
    while (readable[i]->claim(&opening) == SS_NOT_MINE)
        i++;
    *format = readable[i];
    return opening.status;
}

const ss_format *ss_packet_format(int choice)
{
    static const ss_format *const writable[] = {&ss_text_format,     &ss_ns2_format,
                                                &ss_ns3_format,      &ss_pcap_format,
                                                &ss_mahimahi_format, &ss_mooncake_format};
    return writable[choice];
}
