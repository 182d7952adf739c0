# Loss against buffer for several H, down to FLOOR, by ssloss. On the same axes are plain simulation,
# which sees nothing below about 1 / (N RUNS), and Norros's formula for P(Q > b). Each H takes the
# BUFFERS in turn until its loss is below FLOOR.

N ?= 1e6
RUNS ?= 20
HURSTS ?= 0.5 0.6 0.7 0.8
MARGINAL ?= gamma:mean=1,sd=0.5
RATE ?= 1.5
BUFFERS ?= 1 2 5 10 20 50 100 200 500 1000 2000 5000
FLOOR ?= 1e-12
PRECISION ?= 0.2
OUT ?= rare-loss.out

CASES := $(HURSTS)
COLUMNS := H buffer
BOUNDS := 0,1
INPUTS := $(HURSTS:%=$(OUT)/ssloss-%.tsv)

marginal = $(call quoted,$(MARGINAL))
rare = ssloss --marginal $(marginal) --rate $(RATE) --precision $(PRECISION) --theory --only loss,tail -s $(SEED)
MEASURE = ssgen-fgn -H $* -n $N $(RANDOM) -b | ssmarg $(marginal) -b | ssqueue -q --rate $(RATE) \
	--buffer "$$(grep ^loss $(OUT)/ssloss-$*.tsv | cut -f2 | paste -sd , -)" | $(call metric,loss)

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(OUT)/loss.svg

$(OUT)/settings: FORCE | $(OUT)/runs
	@$(file >$@.new,$(rare) $(BUFFERS) $(FLOOR))$(renew)

$(OUT)/ssloss-%.tsv: $(OUT)/settings
	for buffer in $(BUFFERS); do \
		$(rare) -H $* --buffer $$buffer | sed 1d; \
		if awk '$$1 == "loss" { last = $$3 + 0 } END { exit (last >= $(FLOOR)) }' $@.part; then break; fi; \
	done >$@.part
	mv $@.part $@

$(OUT)/loss.tsv: $(TABLE) $(INPUTS)
	{ printf '# H\tmethod\tmetric\tbuffer\tvalue\tlo\thi\tat\tnote\ttheory\tformula\n'; \
	for hurst in $(HURSTS); do \
		awk -v OFS='\t' -v H=$$hurst '{ print H, "ssloss", $$0 }' $(OUT)/ssloss-$$hurst.tsv; \
		awk -v OFS='\t' -v H=$$hurst '$$1 == H { print H, "simulated", "loss", $$2, $$3, $$4, $$5, "NA", $$6, "NA", "NA" }' $<; \
	done; } >$@

$(OUT)/loss.svg: $(OUT)/loss.tsv
	ssplot --by H,method --log xy --yrange $(FLOOR): --size 800x620 -o $@ $<
