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
	$(call errors,1,3) | ssplot -x estimator -y mean --by H --ylabel 'estimate, less H' --size 640x800 -o $@

$(OUT)/diagrams.svg: FORCE | $(OUT)/runs
	ssgen-fgn --mean 10 -n $N -s $(SEED) -b | sshurst -q -m all --points | ssplot -o $@
