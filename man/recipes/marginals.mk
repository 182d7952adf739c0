# What a marginal does to the estimate of H, beside the thesis's Tables 5.1 to 5.4; and what is
# left of that once ssgen-fgn --for has corrected for it.

N ?= 2^15
RUNS ?= 100
HURSTS ?= 0.6 0.7 0.8 0.9
MARGINALS ?= exponential gamma uniform weibull pareto20 pareto1.2 pareto1.4 pareto1.6 pareto1.8

exponential := exponential:rate=9
gamma := gamma:shape=2,scale=1
uniform := uniform:min=0,max=1
weibull := weibull:shape=2,scale=1
dist = $(or $($(call field,1)),$(subst pareto,pareto:shape=,$(call field,1)))

CASES := $(foreach m,$(MARGINALS),$(HURSTS:%=$m_%))
COLUMNS := marginal H estimator
PUBLISHED = $(RECIPES)published/marginals.tsv

shaped = ssgen-fgn -H $(call field,2) -n $N $1 $(RANDOM) -b | ssmarg -q $(dist) -b
define MEASURE
$(call shaped,) | sshurst -q -m whittle,wavelet | $(estimates)
$(if $(filter pareto1.%,$*),,$(call shaped,--for $(dist)) | sshurst -q -m whittle | $(estimates) | sed 's/ /-for /')
endef

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(OUT)/whittle.svg $(OUT)/whittle-for.svg $(OUT)/wavelet.svg

$(OUT)/%.svg: $(TABLE)
	$(call errors,2,4) | ssplot -x marginal -y mean --by H --where estimator=$*$(subst $() ,,$(HURSTS:%=,H=%)) \
		--ylabel 'estimate by $*, less H' -o $@
