# Every estimator on exact FGN, beside the thesis's Tables 3.8 and 3.9.

N ?= 2^15
RUNS ?= 100
HURSTS ?= 0.6 0.7 0.8 0.9

CASES := $(HURSTS)
COLUMNS := H estimator
PUBLISHED = $(RECIPES)published/estimators.tsv

# The mean keeps the series positive, for idc and idi.
series = ssgen-fgn -H $(call field,1) --mean 10 -n $N $(RANDOM) -b
define MEASURE
$(series) | sshurst -q -m all | $(estimates)
$(series) | sshurst -q -m rs,variance,idc --correct | $(estimates) | sed 's/ /-corrected /'
endef

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(OUT)/bias.svg $(OUT)/diagrams.svg

$(OUT)/bias.svg: $(TABLE)
	awk 'function less(x) { return x == "NA" ? x : x - $$1 } NR == 1 { print "H estimator bias lo hi" } \
		NR > 1 { print $$1, $$2, less($$3), less($$4), less($$5) }' $< | \
		ssplot -x H -y bias --by estimator -o $@

$(OUT)/diagrams.svg: FORCE | $(OUT)/runs
	ssgen-fgn --mean 10 -n $N -s $(SEED) -b | sshurst -q -m all --points | ssplot -o $@
