# `make` builds build/timeformula and installs nothing. docs/install.md describes every goal.
#
#   setup                 installs the missing packages of the goals beside it: `make setup demo`
#   demo                  derives, validates and charts the Lisp 2 compactor
#   test, test-all        the tests that need light packages; then the rest, and all under sanitizers
#   install, uninstall    under $(DESTDIR)$(PREFIX)
#   dist, deb             a source tarball and a Debian package, in build/
#   test-install          installs from the package, the tarball and a clone, and runs each
#   fuzz, bench           fuzzes the readers; measures speed beside other tools
#   soak                  holds counts against COUNT random programs, from SEED on
#   lint, tidy, format    checks style and warnings; runs clang-tidy on FILES; formats the C

VERSION := 1.0.0
TOP_FOLDERS := support symbolic parser flowgraph kirchhoff prover formulas compactors plots measure cli
FOLDERS := $(TOP_FOLDERS) $(filter-out %/builtin,$(patsubst %/,%,\
	$(wildcard $(TOP_FOLDERS:%=%/*/) $(TOP_FOLDERS:%=%/*/*/))))

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
MANDIR ?= $(PREFIX)/share/man
DOCDIR ?= $(PREFIX)/share/doc/timeformula
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions

# `make SANITIZE=1 ...` builds under ASan and UBSan; SANITIZE=fuzz adds libFuzzer's coverage.
# SANITIZE=thread is for `thread-tests`, under TSan.
ifeq ($(SANITIZE),thread)
BUILD := build/thread
CFLAGS ?= -O1 -g
CHECKS := -fsanitize=thread -DTHREAD_SANITIZER
else ifdef SANITIZE
BUILD := build/sanitize
CFLAGS ?= -O1 -g
CHECKS := -fsanitize=address,undefined -fno-sanitize-recover=all -DARENA_MALLOC \
	$(if $(filter fuzz,$(SANITIZE)),-fsanitize=fuzzer-no-link)
else
BUILD := build
CFLAGS ?= -O2 -g
endif

PROJECT_FLAGS := -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-D_XOPEN_SOURCE=700 -DTIMEFORMULA_VERSION='"$(VERSION)"' -I. -I$(BUILD)
COMPILE = $(CC) $(PROJECT_FLAGS) $(CHECKS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
LINK = $(CC) $(CHECKS) $(CFLAGS) $(LDFLAGS) -o $@ $^
LIBRARIES := -ljansson -lisl -lgmp -lm -pthread $(LDLIBS)

SOURCES := $(wildcard $(FOLDERS:%=%/*.c))
EMBEDDED := $(sort $(wildcard compactors/*.pas $(FOLDERS:%=%/builtin/*)))
PARSERS := $(patsubst %.y,$(BUILD)/%.tab.c,$(wildcard parser/*/*.y))
SCANNERS := $(patsubst %.l,$(BUILD)/%.lex.c,$(wildcard parser/*/*.l))
GENERATED := $(PARSERS) $(SCANNERS) $(BUILD)/embedded_files.c
# The compactors are compiled a second time, to count their operations.
ALGORITHMS := $(patsubst %.pas,%.c,$(wildcard compactors/*.pas)) compactors/breaktable.c
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(GENERATED:.c=.o) $(ALGORITHMS:%.c=$(BUILD)/%.counting.o)
# TSan's library has only what the tests of threads need.
ifeq ($(SANITIZE),thread)
OBJECTS := $(filter $(addprefix $(BUILD)/,support/% compactors/heap/% compactors/threads/% \
	compactors/compressor-%),$(OBJECTS))
endif
LIBRARY := $(BUILD)/libtimeformula.a
PROGRAM := $(BUILD)/timeformula
MAN_PAGE := $(BUILD)/timeformula.1

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/*/test_*.c))
C_FILES := $(wildcard $(FOLDERS:%=%/*.[ch]) tests/*.h tests/*/*.[ch] tests/*/*.cpp)

TASKS := setup demo test test-all install uninstall dist deb test-install fuzz soak bench lint tidy format clean
.PHONY: all test-programs thread-tests $(TASKS) FORCE
.SUFFIXES:
.SECONDARY:
.SECONDEXPANSION:
.DELETE_ON_ERROR:

# Tasks run in the order given, even under -j. Each builds what it needs in a parallel sub-make.
ifneq ($(filter $(TASKS),$(MAKECMDGOALS)),)
.NOTPARALLEL:
endif
CORES = $(shell nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
IN_PARALLEL = --no-print-directory $(if $(filter -j% --jobserver%,$(MAKEFLAGS)),,-j$(CORES))

# ---- Building ----

all: $(PROGRAM) $(MAN_PAGE)

$(PROGRAM): $(BUILD)/cli/main.o $(LIBRARY)
	$(LINK) $(LIBRARIES)

$(LIBRARY): $(filter-out $(BUILD)/cli/main.o,$(OBJECTS)) $(BUILD)/contents
	@rm -f $@
	@$(AR) qcs $@ $(filter %.o,$^)

# Changes when a file is added or removed, which no modification time would show.
$(BUILD)/contents: FORCE
	@mkdir -p $(@D)
	@echo $(SOURCES) $(EMBEDDED) | cmp -s - $@ || echo $(SOURCES) $(EMBEDDED) > $@

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) $(WERROR)

$(BUILD)/%.counting.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) $(WERROR) -DCOUNT_OPERATIONS

$(BUILD)/%.o: $(BUILD)/%.c
	$(COMPILE)

$(filter $(BUILD)/parser/%,$(OBJECTS)): | $(PARSERS) $(SCANNERS)

$(BUILD)/%.tab.c $(BUILD)/%.tab.h: %.y
	@mkdir -p $(@D)
	bison -Wall -Werror --defines=$(BUILD)/$*.tab.h -o $(BUILD)/$*.tab.c $<

$(BUILD)/%.lex.c $(BUILD)/%.lex.h: %.l
	@mkdir -p $(@D)
	flex --header-file=$(BUILD)/$*.lex.h -o $(BUILD)/$*.lex.c $<

$(BUILD)/embedded_files.c: support/embed.sh $(EMBEDDED) $(BUILD)/contents
	sh support/embed.sh $(EMBEDDED) > $@

$(MAN_PAGE): cli/man-page.sh $(PROGRAM)
	sh cli/man-page.sh $(PROGRAM) > $@

# A unit test is linked with the other C files of its folder that are not tests themselves.
test_helpers = $(patsubst %.c,$(BUILD)/%.o,$(filter-out $(1)test_%,$(wildcard $(1)*.c)))

$(UNIT_TESTS): $(BUILD)/%: $(BUILD)/%.o $$(call test_helpers,$$(dir $$*)) $(LIBRARY)
	$(LINK) -lcmocka $(LIBRARIES)

test-programs: $(PROGRAM) $(UNIT_TESTS)

thread-tests: $(filter $(BUILD)/tests/threads/%,$(UNIT_TESTS))

$(BUILD)/fuzzer: $(call test_helpers,tests/fuzz/) $(LIBRARY)
	$(LINK) -fsanitize=fuzzer $(LIBRARIES)

clean:
	rm -rf build

# ---- Trying it ----

setup:
	@sh .ci/setup $(filter-out setup,$(MAKECMDGOALS))

PAPER := --machine pdp10 --with paper --unit s

demo:
	@echo "Building $(PROGRAM)"
	@$(MAKE) $(IN_PARALLEL) --silent all
	$(PROGRAM) derive lisp2 $(PAPER)
	@echo
	$(PROGRAM) validate lisp2
	@echo
	$(PROGRAM) plot lisp2 $(PAPER) --vary alpha=0:1 --each beta=0.3,0.9 -o $(BUILD)/lisp2.svg
	@echo "The chart is in $(BUILD)/lisp2.svg"

# ---- Testing ----

test:
	@echo "Building the tests"
	@$(MAKE) $(IN_PARALLEL) --silent test-programs SANITIZE= BUILD=$(BUILD)
	@python3 tests/run.py --build $(BUILD) $(ONLY)

test-all: test
	@echo "Building the tests with sanitizers"
	@$(MAKE) $(IN_PARALLEL) --silent test-programs SANITIZE=1 BUILD=$(BUILD)/sanitize
	@$(MAKE) $(IN_PARALLEL) --silent thread-tests SANITIZE=thread BUILD=$(BUILD)/thread
	@python3 tests/run.py --all --build $(BUILD)/sanitize --threads $(BUILD)/thread $(ONLY)

test-install: deb
	sh tests/package/installs.sh $(BUILD)/$(RELEASE).tar.gz $(BUILD)/timeformula_$(VERSION)_*.deb

READERS ?= pascal formulas machine hprof ruby heap
FUZZ_SECONDS ?= 600

fuzz:
	@$(MAKE) $(IN_PARALLEL) --silent CC=clang SANITIZE=fuzz BUILD=build/fuzz build/fuzz/fuzzer
	sh tests/fuzz/run.sh build/fuzz $(FUZZ_SECONDS) $(READERS)

SEED ?= 0
COUNT ?= 1000

# Each campaign is a script that takes the first seed and the number of programs.
soak:
	@$(MAKE) $(IN_PARALLEL) --silent all
	@status=0; for campaign in tests/*/soak_$(ONLY)*.py; do \
		echo; echo $$campaign; \
		TIMEFORMULA_BUILD=$(abspath $(BUILD)) python3 -B $$campaign $(SEED) $(COUNT) || status=1; \
	done; exit $$status

bench:
	@sh .ci/setup bench
	@$(MAKE) $(IN_PARALLEL) --silent all
	@status=0; for bench in tests/bench/bench_*$(ONLY)*.py; do \
		echo; TIMEFORMULA_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests python3 -B $$bench || status=1; \
	done; exit $$status

# ---- Style ----

FILES ?= $(filter %.c,$(C_FILES))
SCRIPTS = .ci/run .ci/setup $(filter-out build/%,$(wildcard */*.sh */*.bash */*/*.sh))

format:
	@clang-format -i $(C_FILES)

tidy: $(GENERATED)
	@$(MAKE) $(IN_PARALLEL) --silent --keep-going $(FILES:%=tidy/%)

# At its default of 225,000 nodes a function, the analyser takes ten times as long.
ANALYSER_NODES ?= 25000

tidy/%: FORCE
	clang-tidy --quiet $* -- -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES) \
		-fno-caret-diagnostics $(PROJECT_FLAGS) $(TARGET_FLAGS)

$(addprefix tidy/tests/bench/avr/,compact.c firmware.c kernels.c): TARGET_FLAGS := --target=avr \
	-mmcu=atmega1284p -isystem /usr/lib/avr/include -DHEAP_WORD_BITS=16 -DROUTINE=lisp2_plain \
	-Wno-unknown-attributes -Wno-avr-rtlib-linking-quirks

# WERROR does not reach the code that flex and bison write.
lint:
	@clang-format --dry-run --Werror $(C_FILES)
	shellcheck $(SCRIPTS)
	mypy --config-file .ci/mypy.ini
	$(MAKE) $(IN_PARALLEL) --silent test-programs WERROR=-Werror CC=gcc BUILD=build/gcc
	$(MAKE) $(IN_PARALLEL) --silent test-programs WERROR=-Werror CC=clang BUILD=build/clang
	$(MAKE) --no-print-directory tidy

# ---- Installing and packaging ----

DOCUMENTS = $(wildcard README.md docs/*.md docs/*/*.* examples/*.* examples/*/*.*)
DOCUMENT_FOLDERS = $(filter-out ./,$(sort $(dir $(DOCUMENTS))))
RELEASE := timeformula-$(VERSION)
RELEASE_FILES = $(TOP_FOLDERS) $(wildcard Makefile README.md LICENSE .ci .clang-* .gitignore debian \
	docs examples tests)

install:
	@$(MAKE) $(IN_PARALLEL) all
	mkdir -p "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(MANDIR)/man1" "$(DESTDIR)$(COMPLETIONDIR)"
	install -m 755 $(PROGRAM) "$(DESTDIR)$(BINDIR)/timeformula"
	install -m 644 $(MAN_PAGE) "$(DESTDIR)$(MANDIR)/man1/timeformula.1"
	install -m 644 cli/completion.bash "$(DESTDIR)$(COMPLETIONDIR)/timeformula"
	for folder in $(DOCUMENT_FOLDERS); do install -d "$(DESTDIR)$(DOCDIR)/$$folder" || exit; done
	@for file in $(DOCUMENTS); do install -m 644 $$file "$(DESTDIR)$(DOCDIR)/$$file" || exit; done

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/timeformula" "$(DESTDIR)$(MANDIR)/man1/timeformula.1" \
		"$(DESTDIR)$(COMPLETIONDIR)/timeformula"
	@for file in $(DOCUMENTS); do rm -f "$(DESTDIR)$(DOCDIR)/$$file" || exit; done
	[ ! -d "$(DESTDIR)$(DOCDIR)" ] || find "$(DESTDIR)$(DOCDIR)" -type d -empty -delete

dist:
	rm -rf $(BUILD)/dist
	mkdir -p $(BUILD)/dist/$(RELEASE)
	cp -R $(RELEASE_FILES) $(BUILD)/dist/$(RELEASE)
	tar -czf $(BUILD)/$(RELEASE).tar.gz --owner=0 --group=0 --exclude=__pycache__ \
		-C $(BUILD)/dist $(RELEASE)

# Built from the copy that `dist` made, and without this run's variables.
deb: dist
	cd $(BUILD)/dist/$(RELEASE) && MAKEFLAGS= dpkg-buildpackage --build=binary --no-sign
	cp $(BUILD)/dist/timeformula_$(VERSION)_*.deb $(BUILD)

-include $(wildcard $(BUILD)/*.d $(FOLDERS:%=$(BUILD)/%/*.d) $(BUILD)/tests/*/*.d)
