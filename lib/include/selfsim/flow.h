/* Flows between hosts, for a simulator whose own transport sends their packets. */
#ifndef SELFSIM_FLOW_H
#define SELFSIM_FLOW_H

#include <selfsim/dist.h>
#include <selfsim/model.h>

SS_BEGIN_DECLS

#define SS_MOST_HOSTS 16777216

/* An entry of a traffic matrix. Hosts are numbered from 0. */
typedef struct {
    uint32_t source, destination;
    double weight;
} ss_matrix_entry;

typedef struct ss_flow_source ss_flow_source;

/* Returns the description of the settings that a source of flows takes. */
const ss_method *ss_flow_source_method(void);

/* Give either a model or sizes. They must outlive the source, and so must any matrix. */
typedef struct {
    const ss_model *model;
    const ss_dist *sizes;
    const ss_matrix_entry *matrix;
    size_t entries;
    const ss_setting *settings;
    ss_seed seed;
} ss_flow_spec;

/* Gives a source, which the caller frees with ss_flow_source_free(). With the setting `duration`
 * this goes through the whole run once, to fit it to its load. */
ss_status ss_flow_source_new(ss_flow_source **source, const ss_flow_spec *spec, ss_error *err);

/* Frees a source, which may be NULL. */
void ss_flow_source_free(ss_flow_source *source);

/* Gives the next flows in order of time. A count of 0 is the end of the setting `duration`. */
ss_status ss_flow_source_read(ss_flow_source *source, ss_flow *flows, size_t capacity,
                              size_t *count, ss_error *err);

/* What is known of a run before it starts. */
typedef struct {
    uint32_t hosts;
    uint64_t flows;        /* or 0 if it has no end */
    const char *warning;   /* or NULL */
    char description[400]; /* every setting in force */
} ss_flow_run;

/* Returns that, which the source owns. */
const ss_flow_run *ss_flow_source_run(const ss_flow_source *source);

typedef struct ss_flow_writer ss_flow_writer;

/* Returns the description of the settings that a writer of flows takes. */
const ss_method *ss_flow_writer_method(void);

/* Makes a writer of `count` flows among so many hosts, which the caller frees with
 * ss_flow_writer_free(). Only text takes a count of 0, which means that it is not known. `name` is
 * for messages. The descriptor stays the caller's to close. */
ss_status ss_flow_writer_new(ss_flow_writer **writer, int fd, const char *name,
                             const ss_setting *settings, uint32_t hosts, uint64_t count,
                             ss_error *err);

/* Frees a writer, which may be NULL. */
void ss_flow_writer_free(ss_flow_writer *writer);

/* Writes n flows, and keeps nothing back. It fails at one that the format cannot hold. */
ss_status ss_flow_writer_write(ss_flow_writer *writer, const ss_flow *flows, size_t n,
                               ss_error *err);

SS_END_DECLS
#endif
