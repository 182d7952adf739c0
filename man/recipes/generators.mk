# The accuracy of every generator, beside the survey's Tables 1, 2, 4, 5 and 7, the SRA report's
# Tables 1 to 5 and Ledesma and Liu's Table 3. "normal" is the share of runs that pass
# Anderson and Darling's test at 5%.

N ?= 2^15
RUNS ?= 100
methods = $(shell $1 --list | grep -o '^[a-z][a-z0-9-]*')
FIXED ?= farima $(filter-out hosking,$(call methods,ssgen-fgn))
SEQUENTIAL ?= $(call methods,ssgen-seq)
SEQUENTIAL := $(SEQUENTIAL)
HURSTS ?= 0.6 0.7 0.8 0.9
MORE ?= sra_0.5 sra_0.55 sra_0.95 $(addprefix ledesma_,0.5 0.55 0.65 0.75 0.85 0.95)

CASES := $(sort $(foreach m,$(FIXED) $(SEQUENTIAL),$(HURSTS:%=$m_%)) $(MORE))
COLUMNS := method H estimator
PUBLISHED = $(RECIPES)published/generators.tsv

program = $(if $(filter $1,$(SEQUENTIAL)),ssgen-seq -m $1,ssgen-fgn $(if $(filter farima,$1),--process,-m) $1)
series = $(call program,$(call field,1)) -H $(call field,2) -n $N $(RANDOM) -b
normality = ssstat -q | awk '$$1 == "normality-p" { print "normal", ($$2 > 0.05) }'
define MEASURE
$(series) | sshurst -q -m whittle,wavelet,periodogram,rs,variance | $(estimates)
$(if $(filter sra,$(call field,1)),$(series) | $(normality))
endef

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(OUT)/errors.tsv $(OUT)/whittle.svg $(OUT)/wavelet.svg

$(OUT)/errors.tsv: $(TABLE)
	awk -v OFS='\t' 'function error(x) { return x == "NA" ? x : sprintf("%.3f", 100 * (x / $$2 - 1)) } \
		NR == 1 { print "# method", "H", "estimator", "percent", "published" } \
		NR > 1 && $$3 != "normal" { print $$1, $$2, $$3, error($$4), error($$7) }' $< >$@

$(OUT)/%.svg: $(TABLE)
	$(call errors,2,4) | ssplot -x method -y mean --by H --where estimator=$*$(subst $() ,,$(HURSTS:%=,H=%)) \
		--ylabel 'estimate by $*, less H' --size 640x800 -o $@
