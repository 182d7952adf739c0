# Replications, engines and tables for a recipe; see selfsim-recipes(7). Set these, then include it:
#
#   CASES     names of fields joined by _, such as paxson_0.8; $(call field,2) gives 0.8
#   MEASURE   shell commands for one run of a case, which print lines of keys and then a value;
#             $(RANDOM) gives them their seed and stream, and $$task is the run's number from 0
#   COLUMNS   the names of the fields and keys
#   RUNS      how many runs of each case
#   BOUNDS    the range of the values, such as 0,1 for losses, if they have one
#   INPUTS    files that MEASURE reads, if any
#   PUBLISHED a file of keys and values to set beside ours, if any, and a heading for them

ifneq ($(filter 3.%,$(MAKE_VERSION)),)
$(error the recipes need GNU make 4 or later, and this is $(MAKE_VERSION); on macOS, install Homebrew's make and run gmake)
endif

RECIPES := $(dir $(lastword $(MAKEFILE_LIST)))
NAME := $(basename $(notdir $(firstword $(MAKEFILE_LIST))))
OUT ?= $(NAME).out
ENGINE ?= make
SEED ?= 1

SHELL := bash
.SHELLFLAGS := -e -o pipefail -c
.DELETE_ON_ERROR:
.SECONDEXPANSION:
.DEFAULT_GOAL := all
.PHONY: all clean FORCE
export LC_ALL := C
export BOUNDS

field = $(word $1,$(subst _, ,$*))
RANDOM = -s $(SEED) --stream $$task
TABLE := $(OUT)/table.tsv

# $(call quoted,TEXT): the text as one word of a shell command.
quoted = '$(subst ','\'',$1)'
# $(call rows,CONDITION): the header of the table, and the rows that meet a condition in awk.
rows = awk 'NR == 1 || $1' $(TABLE)
# $(call errors,TRUE,MEAN): the table, with the column number TRUE taken from the mean and its interval.
errors = awk -v OFS='\t' 'NR > 1 { for (i = $2; i < $2 + 3; i++) if ($$i != "NA") $$i -= $$$1 } 1' $(TABLE)
# Puts $@.new in the place of $@ only if they differ, so that finished runs are kept.
renew = cmp -s $@.new $@ && rm $@.new || mv $@.new $@
# Keep the method and H of sshurst's report; and the buffer and value of one of ssqueue's metrics.
estimates = awk 'NR > 1 { print $$1, $$2 }'
metric = awk '$$1 == "$1" { print $$2, $$3 }'

NUMBERS := $(shell seq 0 $$(($(RUNS) - 1)))
COMMANDS := $(CASES:%=$(OUT)/runs/%/command)
TASKS := $(foreach case,$(CASES),$(NUMBERS:%=$(OUT)/runs/$(case)/%))

$(OUT)/runs:
	@mkdir -p $@

# A run is repeated only if its command or an input has changed.
$(COMMANDS): $(OUT)/runs/%/command: FORCE $(INPUTS) | $(OUT)/runs
	@$(file >$(@D).new,$(MEASURE))mkdir -p $(@D); \
	if cmp -s $(@D).new $@ && [ -z "$(filter-out FORCE,$?)" ]; then rm $(@D).new; else mv $(@D).new $@; fi

ifeq ($(ENGINE),make)
$(OUT)/tasks: $(TASKS)
$(TASKS): $$(@D)/command
	@bash $(RECIPES)engine.sh one $@
endif

# Once this is made, every file that it lists is up to date.
$(OUT)/tasks: $(COMMANDS) FORCE
	@$(file >$@)$(foreach task,$(TASKS),$(file >>$@,$(task)))bash $(RECIPES)engine.sh $(ENGINE) $@

$(OUT)/results.tsv: $(OUT)/tasks
	@awk -v OFS='\t' '{ file = $$0; n = split(file, part, "/"); gsub("_", " ", part[n - 1]); \
		while ((getline line <file) > 0) { $$0 = part[n - 1] " " line; $$1 = $$1; print } \
		close(file) }' $< >$@

$(TABLE): $(OUT)/results.tsv
	@bash $(RECIPES)table.sh $< '$(COLUMNS)' $(PUBLISHED) >$@.part
	@mv $@.part $@
	@echo "The table is $@"

clean:
	rm -rf $(OUT)
