# The loss of SSM/M/1/B (the thesis's section 7.2), beside M/M/1/B's formula at H = 0.5. Also how
# often one run's own 95% interval covers the mean of all runs, and how often ssqueue flags it.

N ?= 1e6
RUNS ?= 100
HURSTS ?= 0.5 0.6 0.7 0.8
LOADS ?= 0.6 0.8

CASES := $(foreach h,$(HURSTS),$(LOADS:%=$h_%))
COLUMNS := H load buffer quantity
BOUNDS := 0,1
PUBLISHED = $(RECIPES)published/overflow.tsv

MEASURE = ssgen-seq -m srp -H $(call field,1) -n $N $(RANDOM) -b | ssmarg exponential:rate=$(call field,2) -b | \
	ssqueue -q -m packet --service exponential:mean=1 --buffer 5,10,15,20,25,30 $(RANDOM) | \
	awk '$$1 == "loss" { print $$2, "loss", $$3; print $$2, "lo", ($$4 == "NA" ? $$3 : $$4); \
		print $$2, "hi", ($$5 == "NA" ? $$3 : $$5); \
		print $$2, "flagged", ($$7 != "NA") }'

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(LOADS:%=$(OUT)/loss-%.svg) $(OUT)/coverage.tsv

$(OUT)/loss-%.svg: $(TABLE)
	ssplot -q -x buffer -y mean --by H --where load=$*,quantity=loss --log y \
		--title 'load $*' --xlabel 'buffer (customers)' --ylabel 'loss ratio' -o $@ $<

$(OUT)/coverage.tsv: $(TABLE) $(OUT)/results.tsv
	awk -v OFS='\t' '{ key = $$1 OFS $$2 OFS $$3 } \
		NR == FNR { mean[key, $$4] = $$5; if ($$4 == "loss") order[n++] = key; next } \
		$$4 == "lo" { lo = $$5 } \
		$$4 == "hi" { covered[key] += lo <= mean[key, "loss"] && mean[key, "loss"] <= $$5 } \
		END { print "# H", "load", "buffer", "covered", "flagged"; \
			for (i = 0; i < n; i++) print order[i], covered[order[i]] / $(RUNS), mean[order[i], "flagged"] }' $^ >$@
