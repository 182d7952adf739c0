# What do bursts in the background cost TCP? HOSTS send twins of MODEL, which is a model of packets
# or a preset, and FLOWS of TCP share their link of RATE bytes a second and BUFFER packets. Each
# run is then repeated with Poisson packets: as many as the twin had, with sizes drawn from its
# own, at random times. LOADS are the background's shares of the rate. SIMULATOR is ns3 or ns2.

RUNS ?= 20
MODEL ?= video-call
SIMULATOR ?= ns3
LOADS ?= 0.2 0.4 0.6 0.8
HOSTS ?= 4
FLOWS ?= 2
RATE ?= 1.25e6
BUFFER ?= 50
DURATION ?= 60

CASES := $(foreach traffic,twins Poisson,$(LOADS:%=$(traffic)_%))
COLUMNS := traffic load quantity
BOUNDS := 0,inf

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
OUT ?= dumbbell.out
program_ns2 := $(HERE)dumbbell.tcl
program_ns3 := $(OUT)/dumbbell
INPUTS := $(or $(program_$(SIMULATOR)),$(error SIMULATOR is ns3 or ns2))

# Host h of a run has its own stream. The checksum makes the runs start afresh when the model's file
# changes.
model = $(call quoted,$(MODEL))
random = -s $(SEED) --stream $$((task * $(HOSTS) + host))
define MEASURE
: $(shell cat -- $(model) 2>/dev/null | cksum)
folder=$$(mktemp -d)
trap 'rm -r "$$folder"' EXIT
mean=$$(awk 'BEGIN { printf "%.15gB/s", $(call field,2) * $(RATE) / $(HOSTS) }')
for ((host = 0; host < $(HOSTS); host++)); do
	sstwin -q --packets --mtu 1472 --duration $(DURATION) --mean $$mean $(random) -- $(model) >"$$folder/twin"
	if [ $(call field,1) = Poisson ] && [ -s "$$folder/twin" ]; then
		cut -d ' ' -f 2 "$$folder/twin" >"$$folder/sizes"
		wc -l <"$$folder/sizes" | sspkt --input counts --slot $(DURATION) --spacing random \
			--size "empirical:$$folder/sizes" $(random) -o "$$folder/twin"
	fi
	awk -v host=$$host '{ print $$1, $$2, host }' "$$folder/twin" >"$$folder/host$$host"
done
sort -m -n "$$folder"/host* | $(if $(filter ns2,$(SIMULATOR)),ns )$(INPUTS) --hosts=$(HOSTS) --flows=$(FLOWS) \
	--rate=$(RATE) --buffer=$(BUFFER) --duration=$(DURATION) | awk '
	$$1 == "bytes" { sent += $$3 } $$1 == "received" { received += $$3 }
	$$1 == "throughput" { print $$1, $$3 * 8e-6 } $$1 == "delay" { print $$1, $$3 * 1000 }
	END { print "background", sent * 8e-6 / $(DURATION); print "loss", (sent ? 1 - received / sent : 0) }'
endef

include $(HERE)common.mk

all: $(OUT)/throughput.svg $(OUT)/delay.svg $(OUT)/loss.svg

$(OUT)/dumbbell: $(HERE)dumbbell.cc $(HERE)stdin-source.hh | $(OUT)/runs
	$(CXX) $$(sh $(HERE)ns3-standard.sh $(CPPFLAGS)) -O2 $(CPPFLAGS) $(CXXFLAGS) $< -o $@ $(LDFLAGS) \
		-lns3-{core,network,internet,point-to-point,applications}

label_throughput := throughput of all TCP flows (Mbit/s)
label_delay := round trip of TCP (ms)
label_loss := share of the background that is lost
$(OUT)/%.svg: $(TABLE)
	ssplot -q -x load -y mean --by traffic --where quantity=$* --log none \
		--xlabel 'load of the background' --ylabel '$(label_$*)' -o $@ $<
