# The thesis's three films (chapter 6): their moments and H beside its Tables 6.2 and 6.3, and the
# loss of frames with long memory and without. Buffers are in bytes.

N ?= 171000
RUNS ?= 30
FILMS ?= starwars-jpeg starwars-mpeg1 titanic
LOADS ?= 0.6 0.8
BUFFERS ?= 1e4,3e4,1e5,3e5,1e6,3e6,1e7

CASES := $(FILMS:%=%_long) $(FILMS:%=%_short)
COLUMNS := film memory quantity buffer
BOUNDS := 0,inf
PUBLISHED = $(RECIPES)published/video.tsv

frames = ssgen-fgn $(if $(filter %_long,$*),--model $(call field,1),-H 0.5) -n $N $(RANDOM) -b | \
	ssmarg --model $(call field,1) -b
# The load is that of the model's mean: each run's own would hide the wandering that causes loss.
mean = $$(ssgen-seq -n 1 | ssmarg -v --model $(call field,1) 2>&1 | sed -n 's/.* mean=\([^ ]*\).*/\1/p')
define MEASURE
$(frames) | ssstat -q --moments | awk '$$1 == "mean" || $$1 == "sd" { print $$1, "NA", $$2 }'
$(frames) | sshurst -q -m whittle,wavelet | $(estimates) | sed 's/ / NA /'
for load in $(LOADS); do
	$(frames) | ssqueue -q -m frame --mean $(mean) --load $$load --buffer $(BUFFERS) | $(call metric,loss) | sed "s/^/loss-$$load /"
done
endef

include $(dir $(lastword $(MAKEFILE_LIST)))common.mk

all: $(LOADS:%=$(OUT)/loss-%.svg)

$(OUT)/%.svg: $(TABLE)
	ssplot -q -x buffer -y mean --by film,memory --where quantity=$* --log xy \
		--title '$(subst loss-,load ,$*)' --xlabel 'buffer (bytes)' --ylabel 'frame loss ratio' -o $@ $<
