# One long trace, made in RUNS pieces of N samples: the same bytes as if it were made whole.

N ?= 100000000
RUNS ?= 10
H ?= 0.8
MARGINAL ?= exponential:mean=1

CASES := piece
MEASURE = ssgen-seq -H $H -s $(SEED) --skip $$((task * $N)) -n $N -b | ssmarg $(MARGINAL) -b

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(OUT)/trace.bin

$(OUT)/trace.bin: $(OUT)/tasks
	xargs cat <$< | ssbin --sum 1 -b >$@.part
	mv $@.part $@
