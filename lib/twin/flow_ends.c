/* Chooses the two hosts of a flow. */
#include "core/host.h"
#include "twin/flows.h"

ss_ends ss_place_ends(ss_ends ends, uint32_t own, uint32_t hosts, ss_rng *rng)
{
    uint32_t shift = hosts > own ? own * ss_next_below(rng, (hosts - 1) / own + 1) : 0;
    ss_ends placed = {ends.source + shift, ends.destination + shift};
    if (placed.source >= hosts)
        placed.source = ends.source % hosts;
    if (placed.destination >= hosts)
        placed.destination = ends.destination % hosts;
    if (placed.destination == placed.source)
        placed.destination = (placed.source + 1 + ends.destination / hosts % (hosts - 1)) % hosts;
    return placed;
}

ss_status ss_hosts_use_matrix(ss_hosts *h, const ss_matrix_entry *entry, size_t entries,
                              ss_error *err)
{
    SS_QUIET_GSL;
    SS_SCRATCH(double, weight, entries + 1, err);
    for (const ss_matrix_entry *e = entry; e < entry + entries; e++) {
        size_t last = ss_max(e->source, e->destination);
        if (!(e->weight >= 0 && e->weight < 1e100) || last >= SS_MOST_HOSTS)
            return SS_FAIL(err, SS_BAD_DATA, "a `matrix` cannot have %g from host %u to host %u",
                           e->weight, e->source, e->destination);
        h->in_matrix = (uint32_t)ss_max(h->in_matrix, last + 1);
        weight[e - entry] = e->source == e->destination ? 0 : e->weight;
    }
    if (ss_total_of((ss_numbers){entries, weight}) == 0)
        return SS_FAIL(err, SS_BAD_DATA, "the `matrix` has no traffic between different hosts");
    h->entry = entry;
    h->entries = entries;
    h->matrix = gsl_ran_discrete_preproc(entries, weight);
    return h->matrix ? SS_OK : SS_FAIL(err, SS_NO_MEMORY, "not enough memory for the matrix");
}

/* Sattolo's shuffle. */
ss_status ss_hosts_permute(ss_hosts *h, ss_error *err)
{
    SS_ALLOC(h->partner, h->count, err);
    for (uint32_t host = 1; host < h->count; host++) {
        uint32_t *other = h->partner + ss_next_below(&h->rng, host);
        h->partner[host] = *other;
        *other = host;
    }
    return SS_OK;
}

ss_ends ss_draw_ends(ss_hosts *h)
{
    if (h->matrix) {
        const ss_matrix_entry *e = h->entry + gsl_ran_discrete(ss_rng_as_gsl(&h->rng), h->matrix);
        return ss_place_ends((ss_ends){e->source, e->destination}, h->in_matrix, h->count, &h->rng);
    }
    uint32_t source = ss_next_below(&h->rng, h->count),
             other = ss_next_below(&h->rng, h->count - 1);
    return (ss_ends){source, h->partner ? h->partner[source] : other + (other >= source)};
}

/* `bytes` has what each host sends, and then what each receives. */
static void carry(double *bytes, uint32_t hosts, ss_ends ends, double weight)
{
    if (ends.source == ends.destination)
        return;
    ends = ss_place_ends(ends, hosts, hosts, NULL);
    bytes[ends.source] += weight;
    bytes[hosts + ends.destination] += weight;
}

/* The largest flows have their own pairs, and the other pairs share the rest by their uses. */
static void carry_epoch(double *bytes, uint32_t hosts, const ss_flow_model *m)
{
    size_t kind = m->sizes.count, left = 0;
    double rest = ss_mean_flow_size(m) * ss_total_of(m->counts), uses = ss_total_of(m->uses);
    for (size_t i = m->large.count / 2; i-- > 0; left--) {
        left = left > 0 ? left : (size_t)m->counts.value[--kind];
        carry(bytes, hosts, ss_pair_at(m->large, i), m->sizes.value[kind]);
        rest -= m->sizes.value[kind];
    }
    for (size_t i = 0; i < m->uses.count; i++)
        carry(bytes, hosts, ss_pair_at(m->pairs, i), rest * m->uses.value[i] / uses);
}

ss_status ss_check_busiest(const ss_hosts *h, const ss_flow_model *model, double load,
                           ss_notes *warnings, ss_error *err)
{
    size_t hosts = ss_min(h->count, h->matrix ? h->in_matrix : (size_t)model->hosts), busiest = 0;
    SS_SCRATCH(double, bytes, 2 * hosts, err);
    for (size_t i = 0; i < h->entries; i++)
        carry(bytes, (uint32_t)hosts, (ss_ends){h->entry[i].source, h->entry[i].destination},
              h->entry[i].weight);
    if (!h->matrix)
        carry_epoch(bytes, (uint32_t)hosts, model);
    double total = ss_total_of((ss_numbers){hosts, bytes}), copies = ceil(h->count / (double)hosts);
    for (size_t i = 0; i < 2 * hosts; i++) {
        bool lacks_last_copy = h->count % hosts > 0 && i % hosts >= h->count % hosts;
        bytes[i] *= lacks_last_copy ? 2 : 1;
        busiest = bytes[i] > bytes[busiest] ? i : busiest;
    }
    double times_mean = bytes[busiest] / total / copies * h->count;
    if (load * times_mean > 1)
        ss_add_note(warnings, SS_CAUSE_OTHER,
                    "host %zu is to %s %.3g times what its link can carry; a `load` of %.2g would "
                    "just fill that link",
                    busiest % hosts, busiest < hosts ? "send" : "receive", load * times_mean,
                    1 / times_mean);
    return SS_OK;
}
