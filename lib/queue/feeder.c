#include "data/axis.h"
#include "queue/server.h"

ss_status ss_feeder_init(ss_feeder *f, const ss_queue_type *type, int negative,
                         const ss_dist *service, ss_seed seed, ss_error *err)
{
    f->type = type;
    f->negative = negative;
    f->service = service;
    f->at = ss_address_of(seed, SS_USE_SERVICE, 0);
    for (size_t i = 0; i < SS_QUEUE_CHUNK; i++)
        f->ones[i] = 1;
    if (negative == SS_NEGATIVE_KEEP && type->drops_whole)
        return SS_FAIL(err, SS_INVALID, "only a fluid queue can keep negative samples");
    if (!service)
        return SS_OK;

    if (!(ss_dist_mean(service) > 0 && isfinite(ss_dist_mean(service))))
        return SS_FAIL(err, SS_INVALID, "the service must have a positive, finite mean");
    if (ss_dist_at_score(service, -9.5) < 0)
        return SS_FAIL(err, SS_INVALID, "the service %s can be negative",
                       ss_dist_describe(service));
    ss_score_map_init(&f->map, service);
    return SS_OK;
}

void ss_feeder_rewind(ss_feeder *f)
{
    f->done = f->origin;
    f->clipped = 0;
}

static ss_status refuse_negative(const ss_feeder *f, size_t i, const char *what, double value,
                                 ss_error *err)
{
    const char *advice =
        f->type->drops_whole ? "; give `negative=clip`" : "; give `negative=clip` or keep";
    if (f->type->has_sizes)
        advice = "";
    return SS_FAIL_BECAUSE(
        err, SS_BAD_DATA, f->type->has_sizes ? SS_CAUSE_OTHER : SS_CAUSE_NEGATIVE_WORK,
        "sample %.0f: the %s is negative, %g%s", (double)(f->done + i + 1), what, value, advice);
}

static ss_status check_signs(ss_feeder *f, const char *what, const double **x, size_t n,
                             ss_error *err)
{
    if (f->negative == SS_NEGATIVE_KEEP || ss_kernels()->extent(*x, n).min >= 0)
        return SS_OK;
    for (size_t i = 0; i < n; i++) {
        double value = (*x)[i];
        if (value < 0 && f->negative == SS_NEGATIVE_ERROR && f->type->slotted && f->done == 0)
            SS_TRY(ss_refuse_below_axis(*x, n, err));
        if (value < 0 && f->negative == SS_NEGATIVE_ERROR)
            return refuse_negative(f, i, what, value, err);
        f->clipped += value < 0;
        f->kept[i] = value < 0 ? 0 : value;
    }
    *x = f->kept;
    return SS_OK;
}

static const double *draw_service(ss_feeder *f, size_t n)
{
    if (!f->service)
        return f->ones;
    double scores[SS_QUEUE_CHUNK], mean = ss_dist_mean(f->service);
    ss_normals_at(&f->at, f->done, n, scores);
    ss_score_map_apply(&f->map, scores, n, f->drawn);
    for (size_t i = 0; f->type->slotted && i < n; i++)
        f->drawn[i] /= mean;
    return f->drawn;
}

ss_status ss_feeder_next(ss_feeder *f, ss_arrivals arrivals, size_t first, size_t n,
                         ss_chunk *chunk, ss_error *err)
{
    bool is_sized = f->type->has_sizes && !f->service;
    if (arrivals.size ? !f->type->has_sizes : is_sized)
        return SS_FAIL(err, SS_INVALID, "the queues of events have sizes, and no other queue does");
    const double *x = arrivals.x + first;
    const double *other = is_sized ? arrivals.size + first : draw_service(f, n);
    SS_TRY(check_signs(f, f->type->slotted ? "work" : "gap", &x, n, err));
    if (is_sized)
        SS_TRY(check_signs(f, "size or service time", &other, n, err));
    *chunk = f->type->slotted ? (ss_chunk){x, other, n} : (ss_chunk){other, x, n};
    f->done += n;
    return SS_OK;
}
