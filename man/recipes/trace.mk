# A study of your own trace: make -f trace.mk TRACE=file [READ='-c bytes']
# For a capture or other packets, give the length of a slot too, as WIDTH=10ms.
# It gives the statistics, H and pictures of the trace, a model, and the trace's loss beside that of
# the model's twins. Buffers are in mean samples.

RUNS ?= 30
LOAD ?= 0.6
BUFFERS ?= 1 2 5 10 20 50

ifeq ($(TRACE)$(filter clean,$(MAKECMDGOALS)),)
$(error name a series or a capture, as TRACE=file)
endif
export TRACE
OUT ?= trace.out
READ ?= $(if $(WIDTH),--weight size)

CASES := twin
COLUMNS := source buffer
BOUNDS := 0,1
INPUTS := $(OUT)/model
PUBLISHED := $(OUT)/own.tsv trace

statistic = $$(awk '$$1 == "$1" { print $$2 }' $(OUT)/statistics.tsv)
losses = ssqueue -q --mean "$(call statistic,mean)" --load $(LOAD) --buffer "$$(printf "%s\n" $(BUFFERS) | \
	awk -v mean="$(call statistic,mean)" '{ printf "%s%.10g", (NR > 1 ? "," : ""), $$1 * mean }')" | \
	awk 'BEGIN { split("$(BUFFERS)", size) } $$1 == "loss" { print size[++i], $$3 }'
MEASURE = sstwin $(OUT)/model -n $(call statistic,n) $(RANDOM) -b | $(losses)

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(addprefix $(OUT)/,hurst.tsv series.svg scales.svg acf.svg ccdf.svg diagrams.svg twin.svg loss.svg)

$(OUT)/series: FORCE | $(OUT)/runs
	ssbin $(if $(WIDTH),--width $(WIDTH),--sum 1) -b $(READ) -o $@.new -- "$$TRACE"; $(renew)
$(OUT)/model: $(OUT)/statistics.tsv FORCE
	ssfit $(FIT) --report $(OUT)/twin.tsv -o $@.new $(if $(WIDTH),$(OUT)/series,$(READ) -- "$$TRACE"); $(renew)

$(OUT)/statistics.tsv: $(OUT)/series
	ssstat -q -o $@ $<
$(OUT)/hurst.tsv: $(OUT)/series
	sshurst -m all -o $@ $<
$(OUT)/series.svg: $(OUT)/series
	ssplot $(WIDTH:%=--slot %) -o $@ $<
$(OUT)/scales.svg: $(OUT)/series
	ssplot --scales -s $(SEED) $(WIDTH:%=--slot %) -o $@ $<
$(OUT)/twin.svg: $(OUT)/model
	ssplot -o $@ $(OUT)/twin.tsv
$(OUT)/acf.svg: $(OUT)/series
	ssacf $< | ssplot -o $@
$(OUT)/ccdf.svg: $(OUT)/series
	ssstat --ccdf $< | ssplot -o $@
$(OUT)/diagrams.svg: $(OUT)/series
	sshurst -q -m all --points $< | ssplot -o $@

$(TABLE): $(OUT)/own.tsv
$(OUT)/own.tsv: $(OUT)/statistics.tsv FORCE
	<$(OUT)/series $(losses) | sed 's/^/twin /' >$@
$(OUT)/loss.svg: $(TABLE)
	sed '1s/mean/twins/' $< | \
		ssplot -q -x buffer -y twins,trace --log xy --xlabel 'buffer (mean samples)' --ylabel 'loss ratio' -o $@
