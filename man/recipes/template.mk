# How does loss depend on H? Copy this file, change it, and run: make -f template.mk -j 4

N ?= 1e6
RUNS ?= 20

CASES := 0.5 0.6 0.7 0.8
COLUMNS := H buffer
BOUNDS := 0,1
MEASURE = ssgen-seq -H $(call field,1) -n $N $(RANDOM) -b | ssmarg exponential:mean=1 -b | \
	ssqueue -q --mean 1 --load 0.7 --buffer 1,3,10,30 | $(call metric,loss)

# From the installed recipes, or else from the source tree that the programs were built in.
BIN := $(dir $(realpath $(shell command -v ssqueue)))
include $(firstword $(wildcard $(BIN)../share/selfsim/recipes/common.mk \
	$(BIN)../../man/recipes/common.mk) common.mk)

all: $(OUT)/loss.svg

$(OUT)/loss.svg: $(TABLE)
	ssplot -q -x buffer -y mean --by H --log xy --xlabel 'buffer (mean samples)' --ylabel 'loss ratio' -o $@ $<
