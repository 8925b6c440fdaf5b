#include "measure/clock/avr/machine_code.h"

#include "measure/instrument/avr_build.h"
#include "support/files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { DATA_SPACE = 0x800000 };

typedef struct {
    const char *mnemonics; /* between spaces */
    MachineKind kind;
    int cycles;
    bool moves_address; /* on the stack, which takes a cycle more if addresses have three bytes */
} Timing;

/* Of the megaAVR and tinyAVR cores. Any other instruction takes one cycle. */
static const Timing timings[] = {
    {" ld ldd lds st std sts push pop adiw sbiw sbi cbi mul muls mulsu fmul fmuls fmulsu ",
     MACHINE_PLAIN, 2, false},
    {" lpm elpm ", MACHINE_PLAIN, 3, false},
    {" breq brne brcs brcc brsh brlo brmi brpl brge brlt brhs brhc brts brtc brvs brvc brie brid "
     "brbs brbc cpse sbrc sbrs sbic sbis ",
     MACHINE_BRANCH, 1, false},
    {" rjmp ", MACHINE_JUMP, 2, false},
    {" jmp ", MACHINE_JUMP, 3, false},
    {" ijmp eijmp ", MACHINE_INDIRECT_JUMP, 2, false},
    {" rcall ", MACHINE_CALL, 3, true},
    {" call ", MACHINE_CALL, 4, true},
    {" icall eicall ", MACHINE_INDIRECT_CALL, 3, true},
    {" ret reti ", MACHINE_RETURN, 4, true},
};

typedef struct {
    Arena *arena;
    const FlowGraph *graph;
    MachineCode *code;
    bool has_long_addresses;
    Span line;
    MachineInstruction *skip; /* the instruction before, if it skips the next */
    int shifted_bytes;        /* by the instructions before, leaving aside a last "dec" */
    bool was_decrement;
} Reader;

/* The compiler's copies and parts of f are called f.constprop.0 and the like. */
static const RoutineGraph *routine_named(const FlowGraph *graph, const char *label)
{
    const size_t length = strcspn(label, ".");
    const RoutineGraph *found = NULL;
    for (size_t i = 0; i < graph->all_routines.count; i++) {
        const RoutineGraph *routine = graph->all_routines.items[i];
        if (strncmp(routine->name, label, length) == 0 && !routine->name[length] &&
            (!found || routine->is_reached))
            found = routine;
    }
    return found;
}

/* "000000ae <f>:". A label that the symbol table does not call a function lies inside one, if an
 * asm statement has made it, or else in the library. */
static void read_label(Reader *reader, char *line, const KeyMap *function_ends)
{
    MachineCode *code = reader->code;
    const uint32_t address = (uint32_t)strtoul(line, &line, 16);
    if (code->labels.count && address < VECTOR_LAST(code->labels)->end &&
        VECTOR_LAST(code->labels)->routine)
        return;
    MachineLabel *label = ARENA_NEW(reader->arena, MachineLabel);
    const char *name = arena_strndup(reader->arena, line + 2, strcspn(line + 2, ">"));
    const uint32_t *end = keymap_get(function_ends, address);
    *label = (MachineLabel){name, address, end ? *end : address,
                            end ? routine_named(reader->graph, name) : NULL};
    VECTOR_PUSH(reader->arena, code->labels, label);
    if (label->routine == reader->graph->entry &&
        (!strchr(name, '.') || strstr(name, ".lto_priv.")))
        code->entry = label;
    reader->line = label->routine ? label->routine->name_span : NOWHERE;
}

/* "/home/a.c:12 (discriminator 1)" */
static void read_place(Reader *reader, char *line)
{
    char *colon = strrchr(line, ':');
    const unsigned long number = colon ? strtoul(colon + 1, NULL, 10) : 0;
    if (!number)
        return;
    *colon = '\0';
    for (size_t i = 0; i < reader->graph->routines.count; i++) {
        const Source *source = reader->graph->routines.items[i]->name_span.source;
        /* A file that a compiler could not read as it is has been copied. */
        const bool is_copy = source == reader->graph->source && ends_with(line, "/input.c");
        if (source && (is_copy || strcmp(path_base(source->name), path_base(line)) == 0) &&
            number <= source->line_count) {
            reader->line = source_line(source, (uint32_t)number);
            return;
        }
    }
}

static bool is_among(const char *mnemonic, const char *mnemonics)
{
    char word[16];
    snprintf(word, sizeof word, " %.*s ", (int)strcspn(mnemonic, "\t "), mnemonic);
    return strstr(mnemonics, word) != NULL;
}

static Timing timing_of(const char *mnemonic)
{
    for (size_t i = 0; i < COUNT_OF(timings); i++)
        if (is_among(mnemonic, timings[i].mnemonics))
            return timings[i];
    return (Timing){"", MACHINE_PLAIN, 1, false};
}

/* A shift by a variable is a loop that shifts each byte, then "dec" and "brpl". C allows no count
 * as large as the width, which is at least that of an int. */
static void note_shift(Reader *reader, MachineInstruction *one, const char *mnemonic)
{
    const int bytes = reader->shifted_bytes;
    const long looped = ((long)one->address - (long)one->target) / 2 - 1;
    if (reader->was_decrement && starts_with(mnemonic, "brpl") && looped >= 1 && looped <= bytes &&
        looped <= 4)
        one->most_passes = (looped <= 2 ? 16 : 32) - 1;
    const bool is_shift = is_among(mnemonic, " lsl lsr asr rol ror add adc ");
    const bool is_decrement = starts_with(mnemonic, "dec");
    if (is_shift)
        reader->shifted_bytes = reader->was_decrement ? 1 : bytes + 1;
    else if (!is_decrement || reader->was_decrement)
        reader->shifted_bytes = 0;
    reader->was_decrement = is_decrement;
}

/* "  d2:\tc8 f5       \tbrcc\t.+114    \t; 0x146 <f+0x98>" */
static void read_instruction(Reader *reader, char *line)
{
    MachineCode *code = reader->code;
    const uint32_t address = (uint32_t)strtoul(line, &line, 16);
    const char *mnemonic = starts_with(line, ":\t") ? strchr(line + 2, '\t') : NULL;
    if (!mnemonic++ || !code->labels.count)
        return;
    const Timing timing = timing_of(mnemonic);
    const uint32_t size = isxdigit((unsigned char)line[strlen(":\t00 00 ")]) ? 4 : 2;
    const char *target = strstr(mnemonic, "; 0x");
    MachineInstruction *one = ARENA_NEW(reader->arena, MachineInstruction);
    *one = (MachineInstruction){.address = address,
                                .next = address + size,
                                .target = target ? (uint32_t)strtoul(target + 2, NULL, 16) : 0,
                                .kind = timing.kind,
                                .cycles = timing.cycles +
                                          (timing.moves_address && reader->has_long_addresses),
                                .cycles_if_taken = 2,
                                .label = VECTOR_LAST(code->labels),
                                .line = reader->line};
    if (one->kind == MACHINE_CALL && one->target == one->next && one->next != one->label->end)
        one->kind = MACHINE_PLAIN; /* it only makes room on the stack */
    if (reader->skip) {
        reader->skip->target = one->next;
        reader->skip->cycles_if_taken = 1 + (int)size / 2;
    }
    reader->skip = one->kind == MACHINE_BRANCH && !starts_with(mnemonic, "br") ? one : NULL;
    note_shift(reader, one, mnemonic);
    keymap_put(reader->arena, &code->instructions, address, one);
    const bool is_timed = one->label->routine && one->label->routine->is_reached;
    for (const char *at = mnemonic; is_timed && one->kind == MACHINE_PLAIN && *at && *at != ';';
         at++)
        code->fingerprint = hash_mix(code->fingerprint + (unsigned char)*at);
}

/* "000000ae l     F .text\t000000a8 f" */
static void read_symbol(Reader *reader, const char *line, KeyMap *function_ends)
{
    const uint32_t address = (uint32_t)strtoul(line, NULL, 16);
    const char *size = strstr(line, " F .text\t");
    if (size) {
        const uint32_t end = address + (uint32_t)strtoul(strchr(size, '\t'), NULL, 16);
        keymap_put(reader->arena, function_ends, address,
                   arena_copy(reader->arena, &end, sizeof end));
    } else if (ends_with(line, " _end") && address >= DATA_SPACE) {
        reader->code->data_end = address - DATA_SPACE;
    }
}

const MachineCode *machine_code_read(Arena *arena, const FlowGraph *graph, const char *firmware,
                                     Diagnostics *diagnostics)
{
    const char *words[] = {"avr-objdump", "-f", "-t", "-d", "-l", "-z", firmware, NULL};
    Text listing = text_new(arena);
    if (!avr_run_tool((AvrTool){"binutils-avr", "read the machine code"}, words, &listing,
                      diagnostics))
        return NULL;
    Reader reader = {arena, graph, ARENA_NEW(arena, MachineCode),
                     .has_long_addresses = strstr(listing.chars, " avr:6,") != NULL};
    KeyMap function_ends = {0};
    char *rest = NULL;
    for (char *line = strtok_r(listing.chars, "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest)) {
        const size_t digits = strspn(line, "0123456789abcdef");
        if (digits == 8 && starts_with(line + digits, " <"))
            read_label(&reader, line, &function_ends);
        else if (digits == 8 && line[digits] == ' ')
            read_symbol(&reader, line, &function_ends);
        else if (strstr(line, ":\t"))
            read_instruction(&reader, line);
        else
            read_place(&reader, line);
    }
    return reader.code;
}

const MachineInstruction *machine_code_at(const MachineCode *code, uint32_t address)
{
    return keymap_get(&code->instructions, address);
}

const MachineLabel *machine_code_label(const MachineCode *code, const char *name)
{
    for (size_t i = 0; i < code->labels.count; i++)
        if (strcmp(code->labels.items[i]->name, name) == 0)
            return code->labels.items[i];
    return NULL;
}
