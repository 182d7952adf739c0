# The capacity that a link needs, from weeks of its counters and a short capture of its packets:
#     make -f counters.mk COUNTERS=month.csv READ='-c octets --counter' POLL=300 CAPTURE=capture.pcap
# The counters are in bytes or in a known unit of rate, and were read every POLL seconds. The table
# is in Mbit/s, for buffers that take DELAYS to empty. Beside it is the bound that the counters alone give.

RUNS ?= 3
LOSS ?= 1e-4
DELAYS ?= 10ms,30ms,100ms,300ms,1s
SLOTS_A_SECOND ?= 100
READ_CAPTURE ?= --weight size

ifeq ($(and $(COUNTERS),$(POLL),$(CAPTURE))$(filter clean,$(MAKECMDGOALS)),)
$(error name the files and the seconds between readings, as COUNTERS=file POLL=300 CAPTURE=file)
endif
export COUNTERS CAPTURE
OUT ?= counters.out

CASES := refined
COLUMNS := source delay
INPUTS := $(OUT)/model $(OUT)/sums
PUBLISHED := $(OUT)/coarse.tsv counters

slot := $(shell LC_ALL=C awk 'BEGIN { print 1 / $(SLOTS_A_SECOND) }')
split = $$(($(POLL) * $(SLOTS_A_SECOND)))
refine = ssrefine --model $(OUT)/model --split $(split) --slot $(slot) -b
# The arguments are the slot, and whether a lower bound may stand for a value that it cannot show.
capacities = ssqueue -q --slot $1 --target-loss $(LOSS) --buffer $(DELAYS) --only capacity \
	--units Mbit/s --digits 6 | awk 'NR > 1 { print $$NF, ($$3 == "NA" && $2 ? $$4 : $$3) }'
MEASURE = $(refine) -q $(RANDOM) $(OUT)/sums | $(call capacities,$(slot),0)

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(OUT)/capacity.svg

$(OUT)/capture: FORCE | $(OUT)/runs
	ssbin --width $(slot) -b $(READ_CAPTURE) -o $@.new -- "$$CAPTURE"; $(renew)
$(OUT)/model: $(OUT)/capture
	ssfit --slot $(slot) -o $@ $<

# This first pass shows any warnings once, and leaves the bytes of each row.
$(OUT)/sums: $(OUT)/model FORCE
	$(refine) $(READ) -s $(SEED) -- "$$COUNTERS" | ssbin --sum $(split) -b -o $@.new; $(renew)

$(TABLE): $(OUT)/coarse.tsv
$(OUT)/coarse.tsv: $(OUT)/sums FORCE
	<$< $(call capacities,$(POLL),1) | sed 's/^/refined /' >$@
$(OUT)/capacity.svg: $(TABLE)
	sed '1s/mean/refined/' $< | ssplot -q -x delay -y refined,counters --log x --yrange 0: \
		--xlabel 'longest delay (s)' --ylabel 'capacity for a loss of $(LOSS) (Mbit/s)' -o $@
