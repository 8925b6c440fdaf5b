# `make` builds build/timeformula and installs nothing. `make SANITIZE=1 ...` does the same work
# under ASan and UBSan, in build/sanitize.

VERSION := 1.0.0
FOLDERS := support symbolic parser flowgraph kirchhoff formulas compactors plots measure cli

ifdef SANITIZE
BUILD := build/sanitize
CFLAGS ?= -O1 -g
CHECKS := -fsanitize=address,undefined -fno-sanitize-recover=all -DARENA_MALLOC
else
BUILD := build
CFLAGS ?= -O2 -g
endif

PROJECT_FLAGS := -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-D_XOPEN_SOURCE=700 -DTIMEFORMULA_VERSION='"$(VERSION)"' -I. -I$(BUILD)
COMPILE = $(CC) $(PROJECT_FLAGS) $(CHECKS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
LINK = $(CC) $(CHECKS) $(CFLAGS) $(LDFLAGS) -o $@ $^
LIBRARIES := -ljansson -lgmp -lm $(LDLIBS)

SOURCES := $(wildcard $(FOLDERS:%=%/*.c))
EMBEDDED := $(sort $(wildcard compactors/*.pas $(FOLDERS:%=%/builtin/*)))
PARSERS := $(patsubst %.y,$(BUILD)/%.tab.c,$(wildcard parser/*.y))
SCANNERS := $(patsubst %.l,$(BUILD)/%.lex.c,$(wildcard parser/*.l))
GENERATED := $(PARSERS) $(SCANNERS) $(BUILD)/embedded_files.c
# The compactors are compiled a second time, to count their operations.
ALGORITHMS := $(patsubst %.pas,%.c,$(wildcard compactors/*.pas)) compactors/breaktable.c
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o) $(GENERATED:.c=.o) $(ALGORITHMS:%.c=$(BUILD)/%.counting.o)
LIBRARY := $(BUILD)/libtimeformula.a
PROGRAM := $(BUILD)/timeformula

UNIT_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard $(FOLDERS:%=tests/%/test_*.c)))
C_FILES := $(wildcard $(FOLDERS:%=%/*.[ch]) tests/*.h tests/*/*.[ch])

.PHONY: all test test-programs format tidy clean FORCE
.SUFFIXES:
.SECONDARY:
.SECONDEXPANSION:
.DELETE_ON_ERROR:

all: $(PROGRAM)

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
	$(COMPILE)

$(BUILD)/%.counting.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -DCOUNT_OPERATIONS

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

# A unit test is linked with the other C files of its folder that are not tests themselves.
test_helpers = $(patsubst %.c,$(BUILD)/%.o,$(filter-out $(1)test_%,$(wildcard $(1)*.c)))

$(UNIT_TESTS): $(BUILD)/%: $(BUILD)/%.o $$(call test_helpers,$$(dir $$*)) $(LIBRARY)
	$(LINK) -lcmocka $(LIBRARIES)

test-programs: $(PROGRAM) $(UNIT_TESTS)

test: test-programs
	tests/run.py --build $(BUILD)

format:
	clang-format -i $(C_FILES)

FILES ?= $(filter %.c,$(C_FILES))
tidy: $(GENERATED)
	clang-tidy --quiet $(FILES) -- $(PROJECT_FLAGS)

clean:
	rm -rf build

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/tests/*/*.d)
