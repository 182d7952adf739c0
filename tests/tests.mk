# check          the tests; check-unit, check-cli, check-system and check-accuracy are its parts
# check-slow     the slow system tests: simulators, recipes, the manual, packages and other systems
# studies        the statistical studies behind selfsim-accuracy(7), of which check runs a sample
# sanitize       the unit and program tests under ASan and UBSan, and the threads under TSan
# lint           formatting, clang-tidy, shellcheck, mandoc, both compilers with -Werror, and layers
# fuzz           libFuzzer on each parser, for FUZZ_SECONDS each
# bench          speed beside NumPy, SciPy and the C library; BENCH=word picks rows

FUZZ_SECONDS ?= 600

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
CLI_TESTS := $(wildcard tests/cli/*.bats)
SYSTEM_TESTS := $(wildcard tests/system/*.bats)
ACCURACY_TESTS := $(wildcard tests/accuracy/test_*.py)
FUZZERS := $(patsubst tests/fuzz/%.c,%,$(wildcard tests/fuzz/*.c))
C_FILES := $(wildcard $(foreach d,cmd lib tests man,$(foreach s,* */* */*/*,$d/$s.c $d/$s.h)))
SCRIPTS := .ci/run $(wildcard .packaging/*.sh .packaging/*.bash man/recipes/*.sh \
	tests/*.sh tests/*.bash tests/*/*.sh) $(CLI_TESTS) $(SYSTEM_TESTS)

WITH_PROGRAMS = PATH="$(abspath $(BUILD))/bin:$$PATH" BUILD="$(abspath $(BUILD))"
RUN_TESTS = $(WITH_PROGRAMS) sh tests/run.sh

.PHONY: check check-unit check-cli check-system check-accuracy check-threads check-slow studies \
	sanitize sanitize-memory sanitize-threads lint lint-text lint-compile fuzz bench

$(BUILD)/tests/%.o: tests/%.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) -Ilib -c $< -o $@

$(BUILD)/tests/unit/%: $(BUILD)/tests/unit/%.o $(BUILD)/libselfsim.a
	$(LINK) $^ -lcmocka $(LIBS) -o $@

check: all $(UNIT_TESTS)
	@$(RUN_TESTS) $(SYSTEM_TESTS) $(ACCURACY_TESTS) $(UNIT_TESTS) $(CLI_TESTS)
check-slow: all
	@SLOW=1 $(RUN_TESTS) $(shell grep -l test_tags=slow $(SYSTEM_TESTS))
studies: programs
	@SLOW=1 $(RUN_TESTS) $(ACCURACY_TESTS)
check-unit: $(UNIT_TESTS)
	@$(RUN_TESTS) $(UNIT_TESTS)
check-cli: programs
	@$(RUN_TESTS) $(CLI_TESTS)
check-system: all
	@$(RUN_TESTS) $(SYSTEM_TESTS)
check-accuracy: programs
	@$(RUN_TESTS) $(ACCURACY_TESTS)
check-threads: programs
	@$(RUN_TESTS) tests/cli/threads.bats

sanitize: sanitize-memory sanitize-threads
sanitize-memory: | $(AFTER_DEPS)
	SANITIZED=1 $(MAKE) BUILD=$(BUILD)/asan check-unit check-cli \
		CFLAGS='-O1 -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all'
sanitize-threads: | $(AFTER_DEPS)
	SANITIZED=1 $(MAKE) BUILD=$(BUILD)/tsan check-threads CFLAGS='-O1 -g -fsanitize=thread'

lint: lint-text lint-compile $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))
lint-text: $(BUILD)/man/libselfsim.3 | $(AFTER_DEPS)
	clang-format --dry-run -Werror $(C_FILES) $(wildcard man/recipes/*.cc man/recipes/*.hh tests/*/*.cc)
	shellcheck -x $(SCRIPTS)
	mandoc -Tlint -Wwarning $(wildcard man/*.[1-7]) $<
# gcc finds some faults only as it optimises, while clang warns as it parses.
lint-compile: | $(AFTER_DEPS)
	$(MAKE) BUILD=$(BUILD)/gcc CC=gcc CFLAGS='-O2 -Werror' all
	$(MAKE) BUILD=$(BUILD)/clang CC=clang CFLAGS='-O0 -Werror' all
	sh tests/layers.sh $(BUILD)/gcc
# The suffix keeps the stamp of dist.c apart from the directory dist.
$(BUILD)/tidy/%.ok: %.c .clang-tidy $(filter %.h,$(C_FILES)) | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@clang-tidy --quiet $< -- $(LANGUAGE) -Ilib -Icmd >$(@:.ok=.log) 2>&1 || { cat $(@:.ok=.log); false; }
	@touch $@

# What a fuzzer finds is left in $(BUILD)/fuzz, as crash-*.
fuzz: | $(AFTER_DEPS)
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang $(FUZZERS:%=fuzz-%) \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'
$(BUILD)/tests/fuzz/%: $(BUILD)/tests/fuzz/%.o $(BUILD)/libselfsim.a
	$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@
fuzz-%: $(BUILD)/tests/fuzz/%
	@mkdir -p $(BUILD)/corpus/$*
	$< -max_total_time=$(FUZZ_SECONDS) -timeout=20 -max_len=2048 -dict=tests/fuzz/words.dict \
		-verbosity=0 -print_final_stats=1 $(FUZZ_FLAGS) -artifact_prefix=$(BUILD)/ $(BUILD)/corpus/$* tests/fixtures

$(BUILD)/tests/bench/%: $(BUILD)/tests/bench/%.o
	$(LINK) $^ -o $@
bench: programs $(BUILD)/tests/bench/libc_text
	@$(WITH_PROGRAMS) sh tests/python.sh tests/bench/bench.py $(BENCH)
