# all        the programs, in build/bin, and the library with its manual page
# deps       installs what the other goals given need; deps-all, what every goal and test needs
# demo       shows what the tools are for
# check      runs the tests; see tests/tests.mk for lint, sanitizers, fuzz and bench
# install    see .packaging/install.mk for PREFIX, DESTDIR, uninstall, dist and deb

CFLAGS ?= -O2 -g
BUILD ?= build

VERSION := $(shell sed -n 's/.*define SS_VERSION "\(.*\)"/\1/p' lib/include/selfsim/base.h)
include .packaging/system.mk

# Whole constants are enums here, and C gives them the type int, so they may meet a double.
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wwrite-strings -Wformat-security -Wundef -Wvla -Wno-enum-float-conversion
LANGUAGE := -std=c11 -D_GNU_SOURCE -pthread -Ilib/include $(SYSTEM_CPPFLAGS)
# After the user's flags: fused arithmetic would make a seed's samples depend on the processor.
ARITHMETIC := -ffp-contract=off -fno-math-errno
# A short line for each file, or with V=1 the whole command. Under make -s, neither.
SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
say = $(if $(filter 1,$(V))$(SILENT),,@printf '  %-4s %s\n' $1 $@;)
COMPILE = $(call say,CC)$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(ARITHMETIC) -MMD -MP
LINK = $(call say,LD)$(CC) $(CFLAGS) $(LDFLAGS) -pthread $(SYSTEM_LDFLAGS)
LIBS := -lgsl -lgslcblas -lfftw3_threads -lfftw3 -lm $(SYSTEM_LIBS)

LIB_SOURCES := $(wildcard lib/*/*.c lib/*/*/*.c)
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/%.o) $(patsubst %,$(BUILD)/%.o,$(wildcard lib/model/presets/*.model))
CLI_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard cmd/*/*.c cmd/*/*/*.c))
PROGRAMS := $(patsubst cmd/%.c,%,$(wildcard cmd/*.c))
BINARIES := $(PROGRAMS:%=$(BUILD)/bin/%)

.PHONY: all programs deps deps-all demo clean
.DELETE_ON_ERROR:
.SECONDARY:

all: programs $(BUILD)/$(SHARED) $(BUILD)/man/libselfsim.3
programs: $(BINARIES)

# Even under -j, `make deps ...` installs before it compiles.
AFTER_DEPS := $(filter deps deps-all,$(MAKECMDGOALS))

$(BUILD)/lib/%.o: lib/%.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) -Ilib -fPIC -fvisibility=hidden -c $< -o $@

# A preset's file becomes an array of its bytes, which are all ASCII.
$(BUILD)/lib/model/presets/%.model.o: lib/model/presets/%.model | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@{ echo 'const char ss_preset_$(subst -,_,$*)[] = {'; od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } >$(@:.o=.c)
	$(COMPILE) -fPIC -fvisibility=hidden -c $(@:.o=.c) -o $@

# The programs see the public headers only.
$(BUILD)/cmd/%.o: cmd/%.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) -Icmd -c $< -o $@

$(BUILD)/libselfsim.a: $(LIB_OBJECTS)
$(BUILD)/cli.a: $(CLI_OBJECTS)
$(BUILD)/%.a:
	@rm -f $@
	$(call say,AR)$(AR) rcs $@ $^

$(BUILD)/$(SHARED): $(LIB_OBJECTS)
	$(LINK) $(SHARED_FLAGS) $^ $(LIBS) -o $@

$(BUILD)/bin/%: $(BUILD)/cmd/%.o $(BUILD)/cli.a $(BUILD)/libselfsim.a
	@mkdir -p $(@D)
	$(LINK) $^ $(LIBS) -o $@

# The page gets its reference from the comments in the headers, starting with those of base.h.
HEADERS := $(filter-out %/base.h %/selfsim.h,$(sort $(wildcard lib/include/selfsim/*.h)))
$(BUILD)/man/libselfsim.3: .packaging/reference.awk lib/include/selfsim/base.h $(HEADERS) man/libselfsim.3
	@mkdir -p $(@D)
	$(call say,MAN)awk -f $^ >$@

deps deps-all:
	@sh .packaging/deps.sh $(MAKECMDGOALS)

demo: programs
	@PATH="$(abspath $(BUILD))/bin:$$PATH" sh man/recipes/demo.sh

clean:
	rm -rf $(BUILD)

include tests/tests.mk .packaging/install.mk
-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)
