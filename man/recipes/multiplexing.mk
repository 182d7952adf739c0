# How much capacity do sources save by sharing a link? MODEL is a file from ssfit, or a preset.
# Each sum of sources is scaled to the mean 1, so its capacity is a multiple of its mean, and BUFFER
# is in mean samples of the sum. The gain is the capacity that the sources would need on separate
# links, over what they need together.

N ?= 1e5
RUNS ?= 20
MODEL ?= titanic
SOURCES ?= 2 5 10 20 50 100
LOSS ?= 1e-3
BUFFER ?= 1

CASES := 1 $(filter-out 1,$(SOURCES))
COLUMNS := sources
BOUNDS := 0,inf

# The checksum makes the runs start afresh when the model's file changes.
model = $(call quoted,$(MODEL))
define MEASURE
: $(shell cat -- $(model) 2>/dev/null | cksum)
sstwin --sources $* --mean 1 -n $N $(RANDOM) -b -- $(model) | \
	ssqueue -q --target-loss $(LOSS) --buffer $(BUFFER) --only capacity | sed 1d | cut -f3
endef

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(OUT)/capacity.svg $(OUT)/gain.svg

# The relative margins of the two capacities add in squares.
$(OUT)/gain.tsv: $(TABLE)
	awk -v OFS='\t' 'NR == 1 { print "# sources", "gain", "lo", "hi"; next } \
		{ margin = log($$4 / $$2) } NR == 2 { alone = $$2; first = margin } \
		{ gain = alone / $$2; factor = NR == 2 ? 1 : exp(sqrt(first ^ 2 + margin ^ 2)); \
			print $$1, gain, ($$4 == "NA" ? "NA" OFS "NA" : gain / factor OFS gain * factor) }' $< >$@

$(OUT)/capacity.svg: $(TABLE)
	ssplot -x sources -y mean --log x --ylabel 'capacity / mean rate' -o $@ $<

$(OUT)/gain.svg: $(OUT)/gain.tsv
	ssplot -x sources -y gain --log x --ylabel 'multiplexing gain' -o $@ $<
