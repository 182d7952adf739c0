# Seconds of CPU for each generator, beside those in the SRA report's Table 6 and Ledesma and Liu's
# Table 5; and time a sample beside the operations a sample of the survey's Tables 3 and 6.
# LENGTHS double up to N.

N ?= 2^21
RUNS ?= 3
LENGTHS ?= $(shell awk 'BEGIN { for (k = 6; k >= 0; k--) printf "%.0f ", ($N) / 2 ^ k }')
LENGTHS := $(LENGTHS)
methods = $(shell $1 --list | grep -o '^[a-z][a-z0-9-]*')
FIXED ?= $(filter-out hosking,$(call methods,ssgen-fgn))
SEQUENTIAL ?= $(call methods,ssgen-seq)
SEQUENTIAL := $(SEQUENTIAL)

CASES := $(foreach m,$(FIXED) $(SEQUENTIAL),$(LENGTHS:%=$m_%)) $(addprefix hosking_,$(wordlist 1,3,$(LENGTHS)))
COLUMNS := method n
PUBLISHED = $(RECIPES)published/seconds.tsv

define MEASURE
TIMEFORMAT='%3U %3S'
{ time ssgen-$(if $(filter $(call field,1),$(SEQUENTIAL)),seq,fgn) -q -m $(call field,1) -n $(call field,2) \
	$(RANDOM) -b >/dev/null 2>&3; } 3>&2 2>&1 | awk '{ print $$1 + $$2 }'
endef

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(OUT)/operations.tsv $(OUT)/seconds.svg

$(OUT)/operations.tsv: $(TABLE)
	awk -v OFS='\t' 'NR == FNR { operations[$$1] = $$2; next } \
		FNR == 1 { print "# method", "ns", "published-operations" } \
		$$2 == $(lastword $(LENGTHS)) { print $$1, 1e9 * $$3 / $$2, ($$1 in operations ? operations[$$1] : "NA") }' \
		$(RECIPES)published/operations.tsv $< >$@

$(OUT)/seconds.svg: $(TABLE)
	ssplot -q -x method -y mean --by n --where n=$(firstword $(LENGTHS)),n=$(lastword $(LENGTHS)) --log y \
		--ylabel 'CPU time of the whole process (s)' -o $@ $<
