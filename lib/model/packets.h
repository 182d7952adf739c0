/* What a model of packets adds: how the work of a slot is cut into packets. Each quantity of each
 * packet in turn is drawn from a tree, whose branches ask about what has happened so far, and whose
 * leaves are distributions. selfsim-model(5) gives the format. */
#ifndef SS_MODEL_PACKETS_H
#define SS_MODEL_PACKETS_H

#include "core/error.h"
#include "data/events.h"

/* What a tree may ask about. Times are in nanoseconds. */
typedef enum {
    SS_FACT_WORK,      /* of this slot */
    SS_FACT_NEXT_WORK, /* of the slot after it */
    SS_FACT_IDLE,      /* the time from the last packet to the start of the slot */
    SS_FACT_SENT,      /* the packets of this slot so far */
    SS_FACT_LEFT,      /* and those that are still to come */
    SS_FACT_WORK_LEFT,
    SS_FACT_TIME_LEFT,
    SS_FACT_WORK_EACH, /* the work left for each packet that is left */
    SS_FACT_TIME_EACH,
    SS_FACT_PACE,    /* the time left over the work left */
    SS_FACT_BACKLOG, /* in a queue that the model's `drain` serves */
    SS_FACT_SIZE,    /* this and the rest are the latest that were drawn, or those before them */
    SS_FACT_EARLIER_SIZE,
    SS_FACT_GAP,
    SS_FACT_EARLIER_GAP,
    SS_FACT_MARK,
    SS_FACTS = SS_FACT_MARK + SS_MOST_MARKS
} ss_fact;

extern const char *const ss_fact_names[SS_FACTS];

/* The count is of the packets in a slot. The lead is the time from the start of a slot to its first
 * packet, and a gap is that to each of the others from the one before. */
enum {
    SS_COUNT_TREE,
    SS_SIZE_TREE,
    SS_LEAD_TREE,
    SS_GAP_TREE,
    SS_FIRST_MARK_TREE,
    SS_TREES = SS_FIRST_MARK_TREE + SS_MOST_MARKS
};

extern const char *const ss_tree_names[SS_FIRST_MARK_TREE + 1];

enum { SS_MOST_CLASSES = 64, SS_CLASS_VALUES = 16, SS_MOST_NODES = 2047, SS_MOST_WEIGHT = 9999 };

/* A branch leads to the node `child` if its fact is at most the cut, and else to the one after. */
typedef struct {
    float cut;
    uint16_t fact, child; /* the child of a leaf is 0 */
} ss_node;

/* A leaf gives each class a weight, and the values of a class are equally likely. */
typedef struct {
    size_t classes, nodes;
    double value[SS_MOST_CLASSES * SS_CLASS_VALUES]; /* rising */
    ss_node node[SS_MOST_NODES];
    uint32_t below[SS_MOST_NODES][SS_MOST_CLASSES + 1]; /* the weight below each class of a leaf */
} ss_tree;

typedef struct {
    double resolution; /* all times are whole multiples of so many nanoseconds */
    double drain;      /* in work a nanosecond */
    double busiest;    /* the most work that a slot of the trace had */
    double mean_size;  /* the model's mean work over its twins' mean count */
    ss_marks marks;
    ss_tree tree[]; /* SS_FIRST_MARK_TREE of them, and one for each mark */
} ss_packet_model;

/* All else in it is zeroed. It is released with free(). */
ss_status ss_packet_model_new(ss_packet_model **model, size_t marks, ss_error *err);

#endif
