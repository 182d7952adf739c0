# How much slower are flows that come in bursts? HOSTS on a leaf-spine network in ns-3 send flows by
# TCP, at LOAD of their links of RATE bytes a second. The flows are twins of MODEL, which ssfit made
# of a table of flows. With no model they have sizes from SIZE, and arrivals with long memory. Each
# run is then repeated with Poisson arrivals. The figure has the slowdown for each decade of sizes.

RUNS ?= 10
MODEL ?=
SIZE ?= lognormal:mean=3e4,sd=1.5e5
BURSTS ?= -H 0.9 --strength 3
ENDS ?= uniform
HOSTS ?= 16
LOAD ?= 0.3
RATE ?= 1.25e8
DURATION ?= 100ms

CASES := $(if $(MODEL),twin,bursty) Poisson
COLUMNS := traffic size quantity
BOUNDS := 1,inf

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
OUT ?= leafspine.out
INPUTS := $(OUT)/leafspine

# The checksum makes the runs start afresh when the model's file changes.
arrivals_bursty = $(BURSTS)
arrivals_Poisson = --arrivals poisson
define MEASURE
: $(shell cat -- $(call quoted,$(MODEL)) 2>/dev/null | cksum)
ssflow --hosts $(HOSTS) --link $(RATE)B/s --load $(LOAD) --duration $(DURATION) --ends $(ENDS) $(RANDOM) \
	$(arrivals_$*) $(if $(MODEL),-- $(call quoted,$(MODEL)),--size $(call quoted,$(SIZE))) |
	$(INPUTS) --hosts=$(HOSTS) --rate=$(RATE) | sed 1d | sort -g -k 6 | awk '
	{ size = 10 ^ length($$2 < 100 ? 100 : $$2); sorted[size, ++n[size]] = $$6; sum[size] += $$6 }
	END { for (size in n) print size, "mean", sum[size] / n[size] "\n" size, "99%", sorted[size, n[size] - int(n[size] / 100)] }' |
	sort -g
endef

include $(HERE)common.mk

all: $(OUT)/slowdown.svg

$(INPUTS): $(HERE)leafspine.cc $(HERE)stdin-source.hh | $(OUT)/runs
	$(CXX) $$(sh $(HERE)ns3-standard.sh $(CPPFLAGS)) -O2 $(CPPFLAGS) $(CXXFLAGS) $< -o $@ $(LDFLAGS) \
		-lns3-{core,network,internet,point-to-point}

$(OUT)/slowdown.svg: $(TABLE)
	ssplot -q -x size -y mean --by traffic,quantity --log xy \
		--xlabel 'flows of up to so many bytes' --ylabel 'slowdown' -o $@ $<
