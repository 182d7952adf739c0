# The observations that a sequential simulation of SSM/M/1 needs for the mean wait (the thesis's
# section 7.1), beside its Table F.1 for M/M/1, which is H = 0.5. "reached" is the share of runs
# that stopped before the cap N; under long memory ssqueue does not stop on an interval that it
# cannot trust.

N ?= 1e7
RUNS ?= 30
HURSTS ?= 0.5 0.6 0.7
LOADS ?= 0.2 0.4 0.6 0.8

CASES := $(foreach h,$(HURSTS),$(foreach load,$(LOADS),$h_$(load)_batch $h_$(load)_spectral))
COLUMNS := H load analysis quantity
PUBLISHED = $(RECIPES)published/run-length.tsv

MEASURE = ssgen-seq -m srp -H $(call field,1) $(RANDOM) -b | ssmarg exponential:rate=$(call field,2) -b | \
	ssqueue -q -m packet --service exponential:mean=1 --precision 0.1 --analysis $(call field,3) -n $N $(RANDOM) | \
	awk '$$1 == "observations" { print $$1, $$3; print "reached", ($$7 == "precision-reached") }'

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(OUT)/batch.svg $(OUT)/spectral.svg

# A mean over runs of which some met the cap is too low, so it gets a curve of its own and no interval.
$(OUT)/lengths.tsv: $(TABLE)
	awk -v OFS='\t' 'NR == 1 { print "# H", "load", "analysis", "runs", "mean", "lo", "hi", "note" } \
		$$4 == "observations" { mean = $$5; rest = $$6 OFS $$7 OFS $$9 } \
		$$4 == "reached" { print $$1, $$2, $$3, ($$5 < 1 ? "at least (runs met the cap)" : "NA"), mean, \
			($$5 < 1 ? "NA" OFS "NA" OFS "capped" : rest) }' $< >$@

$(OUT)/%.svg: $(OUT)/lengths.tsv
	ssplot -q -x load -y mean --by H,runs --where analysis=$* --log y \
		--ylabel 'observations for a precision of 10%' -o $@ $<
