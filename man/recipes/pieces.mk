# One long trace, made in RUNS pieces of N samples: the same bytes as if it were made whole.

N ?= 100000000
RUNS ?= 10
H ?= 0.8
MARGINAL ?= exponential:mean=1

CASES := piece
# Only the first piece keeps its magic word.
MEASURE = ssgen-seq -H $H -s $(SEED) --skip $$((task * $N)) -n $N -b | ssmarg $(MARGINAL) -b | \
	tail -c +$$((task == 0 ? 1 : 9))

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(OUT)/trace.bin

$(OUT)/trace.bin: $(OUT)/tasks
	xargs cat <$< >$@.part
	mv $@.part $@
