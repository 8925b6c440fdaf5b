/* Runs an AVR program in libsimavr. It is compiled when `clock` needs it and runs as a child, so
 * that timeformula itself is never linked with simavr.
 *
 *     simulator CHIP FIRMWARE HERTZ SECONDS SEED DATA_END ENTRY GET COUNT ENTER LEAVE HIDE NOTE
 *               [START END]...
 *
 * From DATA_END on these are addresses, or 0 for none, and each START END is a function of the
 * user's. Standard input is what GET returns. A line is printed for each call of the entry:
 *
 *     call CYCLES [SITE FROM TO TIMES LEAST MOST]...   the ways that its branches went
 *     trial CYCLES ...                                 the same, for that call on changed data
 *     trace [COUNTER | = WATCH VALUE FLAGS]...         in a copy that counts its source flows
 *
 * SITE is 0 in the user's code, and in the library's it is the instruction that led there. That
 * instruction is listed too, with the least and the most cycles that it took to come back. The last
 * line is "end HOW ADDRESS". No interrupt is served during a call. */
#define _XOPEN_SOURCE 700
#include <signal.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_core.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_CALLS = 2000, SLOTS = 1 << 16, DATA_BYTES = 1 << 16, FLASH_BYTES = 1 << 24 };
enum { TRIALS = 32, LEAST_TRIALS = 4, TRIAL_BUDGET = 1000000, LONGEST_TRIED = 20000000 };
enum { IDLE_CYCLES = 20000000, MOST_DEPTH = 1024 };
enum { RET = 0x9508, RETI = 0x9518, JUMP_TO_ITSELF = 0xCFFF };
enum { X = 26, Y = 28, Z = 30 };
/* As in counters.c and counters.h of measure/instrument/builtin/. */
enum { OUTSIDE, COUNTING, HIDING, HIDDEN };
enum { ENTRY_FRAME, SHARED_FRAME, MEMBER_FRAME, STRANGER_FRAME };

typedef struct {
    unsigned site, from, to;
    unsigned long long times, least, most;
} Way;

typedef struct {
    avr_t *avr;
    FILE *out;
    unsigned data_end, entry, get, count, enter, leave, hide, note;
    unsigned char *is_users; /* by address */
    unsigned last_users;     /* the latest such instruction */
    int moves_stack;         /* one half of the stack pointer has been written */
    unsigned long long random, calls, last_call;

    Way ways[SLOTS];
    unsigned used[SLOTS], used_count;
    int states[MOST_DEPTH], depth;

    /* For trials. */
    int is_original, is_trial;
    unsigned char is_touched[DATA_BYTES], *writes_frame;
    unsigned inputs[DATA_BYTES], input_count;
} Machine;

static volatile sig_atomic_t is_late;

static unsigned word_at(const unsigned char *bytes, unsigned address)
{
    return bytes[address] | bytes[address + 1] << 8;
}

static unsigned stack_pointer(const Machine *m)
{
    return word_at(m->avr->data, R_SPL);
}

static unsigned random_below(Machine *m, unsigned bound)
{
    m->random = m->random * 6364136223846793005ULL + 1442695040888963407ULL;
    return (unsigned)(m->random >> 33) % bound;
}

/* ---- One instruction ---- */

/* Returns NULL, or how the run has ended. */
static const char *step(Machine *m, int serves_interrupts)
{
    avr_t *avr = m->avr;
    const unsigned opcode = word_at(avr->flash, avr->pc);
    if (m->is_users[avr->pc])
        m->last_users = avr->pc;
    if (m->get && avr->pc == m->get) {
        const int character = m->is_original || m->is_trial ? EOF : getchar();
        avr->data[24] = character == EOF ? 0xFE : character;
        avr->data[25] = character == EOF ? 0xFF : 0;
    }
    if ((opcode & 0xFE0F) == 0xBE0E || (opcode & 0xFE0F) == 0xBE0D)
        m->moves_stack = (opcode & 0xF) == 0xE;
    if (serves_interrupts) {
        avr_run(avr);
    } else {
        const avr_flashaddr_t next = avr_run_one(avr);
        avr_cycle_timer_process(avr);
        avr->pc = next;
        if (opcode == JUMP_TO_ITSELF || avr->state == cpu_Sleeping)
            return "stuck";
    }
    if (!m->moves_stack && (stack_pointer(m) + 1 < m->data_end || stack_pointer(m) > avr->ramend))
        return "stack";
    if (avr->state == cpu_Crashed || avr->pc == 0 || avr->pc >= avr->codeend)
        return "crash";
    return is_late ? "late" : NULL;
}

static int is_branch(unsigned opcode)
{
    return (opcode & 0xF800) == 0xF000 || (opcode & 0xFC08) == 0xFC00 || /* brbs, sbrc */
           (opcode & 0xFC00) == 0x1000 || (opcode & 0xFD00) == 0x9900 || /* cpse, sbic */
           (opcode & 0xFEEF) == 0x9409;                                  /* ijmp, icall */
}

/* The address that the next instruction loads or stores, or -1. */
static int address_used(const avr_t *avr, int *pointer)
{
    const unsigned opcode = word_at(avr->flash, avr->pc), mode = opcode & 0xF;
    if ((opcode & 0xD000) == 0x8000) {
        *pointer = opcode & 8 ? Y : Z;
        return (word_at(avr->data, *pointer) +
                ((opcode >> 8 & 0x20) | (opcode >> 7 & 0x18) | (opcode & 7))) &
               0xFFFF;
    }
    *pointer = mode == 1 || mode == 2 ? Z : mode == 9 || mode == 10 ? Y : mode >= 12 ? X : 0;
    if ((opcode & 0xFC00) != 0x9000 || mode == 15 || (mode && !*pointer))
        return -1;
    return mode ? (word_at(avr->data, *pointer) - (mode % 4 == 2)) & 0xFFFF
                : word_at(avr->flash, avr->pc + 2);
}

/* The original call shows which bytes are its input. A trial is given up if a changed pointer leads
 * it to write the registers or the call's own frames, since it then runs another program. */
static int watch_memory(Machine *m, unsigned top)
{
    int pointer;
    const int address = address_used(m->avr, &pointer);
    if (address < 0)
        return 1;
    const int is_store = word_at(m->avr->flash, m->avr->pc) & 0x200;
    const int is_in_frame = (unsigned)address > stack_pointer(m) && (unsigned)address <= top + 3;
    if (m->is_trial && is_store && address <= m->avr->ioend)
        return !pointer || m->writes_frame[m->avr->pc];
    if (m->is_trial)
        return !is_store || !is_in_frame || m->writes_frame[m->avr->pc] ||
               (pointer == Y && word_at(m->avr->data, Y) == stack_pointer(m));
    if (!is_store && !m->is_touched[address] && address > m->avr->ioend && !is_in_frame)
        m->inputs[m->input_count++] = address;
    m->is_touched[address] = 1;
    m->writes_frame[m->avr->pc] |= is_store && (is_in_frame || address <= m->avr->ioend);
    return 1;
}

/* ---- One call ---- */

static Way *count_way(Machine *m, unsigned site, unsigned from, unsigned to)
{
    unsigned slot = (site * 40503U + from * 31U + to) % SLOTS;
    for (; m->ways[slot].times; slot = (slot + 1) % SLOTS)
        if (m->ways[slot].site == site && m->ways[slot].from == from && m->ways[slot].to == to)
            break;
    if (!m->ways[slot].times) {
        m->ways[slot] = (Way){site, from, to, 0, 0, 0};
        m->used[m->used_count++] = slot;
    }
    m->ways[slot].times++;
    return &m->ways[slot];
}

typedef struct {
    Way *way;
    unsigned long long start;
} LibraryVisit;

static void end_visit(const Machine *m, LibraryVisit visit)
{
    const unsigned long long cycles = m->avr->cycle - visit.start;
    if (!visit.way->least || cycles < visit.way->least)
        visit.way->least = cycles;
    if (cycles > visit.way->most)
        visit.way->most = cycles;
}

/* A visit stays open while the library calls the user's code back. */
static const char *run_call(Machine *m, unsigned long long limit)
{
    avr_t *avr = m->avr;
    const unsigned top = stack_pointer(m);
    LibraryVisit visits[MOST_DEPTH];
    int depth = 0;
    while (m->used_count)
        m->ways[m->used[--m->used_count]].times = 0;
    for (const unsigned long long start = avr->cycle; avr->cycle - start < limit;) {
        const unsigned from = avr->pc, opcode = word_at(avr->flash, from);
        const int is_users = m->is_users[from], returns = opcode == RET || opcode == RETI;
        if (((m->is_original || m->is_trial) && !watch_memory(m, top)) || depth == MOST_DEPTH ||
            m->used_count > SLOTS / 2 || (!is_users && !depth))
            return "lost";
        const char *ending = step(m, 0);
        if (ending)
            return ending;
        const int is_over = returns && stack_pointer(m) > top;
        if (is_users && !returns && !m->is_users[avr->pc])
            visits[depth++] = (LibraryVisit){count_way(m, 0, from, avr->pc), avr->cycle};
        else if (is_branch(opcode))
            count_way(m, is_users ? 0 : visits[depth - 1].way->from, from, avr->pc);
        if (!is_users && (is_over || (m->is_users[avr->pc] && (opcode & 0xFFEF) != 0x9509)))
            end_visit(m, visits[--depth]);
        if (is_over)
            return NULL;
    }
    return "late";
}

static void print_call(const Machine *m, const char *kind, unsigned long long start)
{
    fprintf(m->out, "%s %llu", kind, (unsigned long long)m->avr->cycle - start);
    for (unsigned i = 0; i < m->used_count; i++) {
        const Way *way = &m->ways[m->used[i]];
        fprintf(m->out, " %u %u %u %llu %llu %llu", way->site, way->from, way->to, way->times,
                way->least, way->most);
    }
    fputc('\n', m->out);
}

/* ---- Trials ---- */

static void change_byte(Machine *m, unsigned address, unsigned how)
{
    unsigned char *byte = &m->avr->data[address];
    *byte = how == 0   ? random_below(m, 256)
            : how == 1 ? *byte ^ 1U << random_below(m, 8)
            : how == 2 ? *byte + random_below(m, 7) - 3
            : how == 3 ? random_below(m, 4)
                       : 0xFF;
}

/* Arguments start at r24 and go down in pairs. */
static void change_data(Machine *m)
{
    const unsigned how = random_below(m, 5), where = m->input_count ? random_below(m, 4) : 0;
    if (where <= 1) {
        const unsigned pair = random_below(m, random_below(m, 4) ? 4 : 9);
        change_byte(m, 24 - 2 * pair + (random_below(m, 3) == 0), how);
    }
    for (unsigned i = 0; where == 2 && i < m->input_count; i++)
        change_byte(m, m->inputs[i], how);
    for (unsigned i = where == 3 ? 1 + random_below(m, 4) : 0; i > 0; i--)
        change_byte(m, m->inputs[random_below(m, m->input_count)], how);
}

static void run_trials(Machine *m)
{
    static unsigned char data[DATA_BYTES];
    avr_t *avr = m->avr;
    unsigned char flags[sizeof avr->sreg];
    memcpy(data, avr->data, avr->ramend + 1U);
    memcpy(flags, avr->sreg, sizeof flags);
    const unsigned long long first = avr->cycle;
    m->is_original = 1;
    if (run_call(m, LONGEST_TRIED))
        return;
    const unsigned long long limit = 3 * (avr->cycle - first) + 5000;
    m->is_trial = 1;
    for (int i = 0; i < LEAST_TRIALS || (i < TRIALS && avr->cycle - first < TRIAL_BUDGET); i++) {
        const unsigned long long start = avr->cycle;
        memcpy(avr->data, data, avr->ramend + 1U);
        memcpy(avr->sreg, flags, sizeof flags);
        avr->pc = m->entry;
        avr->state = cpu_Running;
        m->moves_stack = 0;
        change_data(m);
        if (!run_call(m, limit)) {
            print_call(m, "trial", start);
            fflush(m->out);
        }
    }
}

/* Trials run in a process of their own, so that nothing they do can reach the real run. */
static const char *time_call(Machine *m)
{
    m->calls++;
    if ((m->calls & (m->calls - 1)) == 0) {
        fflush(m->out);
        m->random += m->calls;
        const pid_t child = fork();
        if (child == 0) {
            run_trials(m);
            _exit(0);
        }
        if (child > 0)
            waitpid(child, NULL, 0);
    }
    const unsigned long long start = m->avr->cycle;
    const char *ending = run_call(m, -1ULL);
    if (!ending)
        print_call(m, "call", start);
    m->last_call = m->avr->cycle;
    return ending;
}

/* ---- The counting copy, whose calls of empty functions are seen here ---- */

static void enter_frame(Machine *m, unsigned kind)
{
    const int caller = m->states[m->depth];
    const int is_hidden =
        caller == HIDDEN || kind == STRANGER_FRAME || (caller == HIDING && kind != MEMBER_FRAME);
    if (m->depth || kind == ENTRY_FRAME) {
        fputs(m->depth ? "" : "trace", m->out);
        m->states[++m->depth] = is_hidden ? HIDDEN : COUNTING;
    }
}

static void follow_counters(Machine *m)
{
    const unsigned char *registers = m->avr->data;
    const unsigned pc = m->avr->pc, argument = word_at(registers, 24);
    int *state = &m->states[m->depth];
    const int is_counting = *state == COUNTING || *state == HIDING;
    if (pc == m->count && is_counting) {
        fprintf(m->out, " %u", argument);
    } else if (pc == m->enter) {
        enter_frame(m, argument);
    } else if (pc == m->hide && is_counting) {
        *state = argument ? HIDING : COUNTING;
    } else if (pc == m->note && m->depth) {
        unsigned long long value = 0;
        for (int i = 23; i >= 16; i--)
            value = value << 8 | registers[i];
        fprintf(m->out, " = %u %llu %d", argument, value, !!registers[14] + 2 * !!registers[12]);
    } else if (pc == m->leave && m->depth && --m->depth == 0) {
        fputc('\n', m->out);
        m->calls++;
        m->last_call = m->avr->cycle;
    }
}

/* ---- The run ---- */

/* Firmware ends in an empty loop or asleep, though an interrupt may yet call the entry. */
static int has_ended(const Machine *m)
{
    const avr_t *avr = m->avr;
    const int is_idle =
        avr->state == cpu_Sleeping || word_at(avr->flash, avr->pc) == JUMP_TO_ITSELF;
    return avr->state == cpu_Done ||
           (is_idle && (!avr->sreg[S_I] || avr->cycle - m->last_call > IDLE_CYCLES));
}

static const char *run(Machine *m)
{
    const char *ending = m->data_end > m->avr->ramend ? "stack" : NULL;
    while (!ending && m->calls < MOST_CALLS) {
        if (m->enter)
            follow_counters(m);
        if (m->depth + 1 == MOST_DEPTH)
            return "lost";
        const int is_at_entry = m->entry && m->avr->pc == m->entry;
        if (!m->depth && !is_at_entry && has_ended(m))
            return "done";
        ending = is_at_entry ? time_call(m) : step(m, !m->depth);
    }
    return ending ? ending : "enough";
}

static void keep_quiet(avr_t *avr, const int level, const char *format, va_list arguments)
{
    (void)avr, (void)level, (void)format, (void)arguments;
}

static void stay_awake(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr, (void)cycles;
}

static void note_lateness(int number)
{
    is_late = number;
}

/* simavr reads and writes outside the chip's memory before it says that the program has crashed. */
static uint8_t *widened(const uint8_t *memory, size_t size, size_t room)
{
    uint8_t *wide = calloc(room, 1);
    if (!wide)
        exit(1);
    return memcpy(wide, memory, size);
}

static const char *load(Machine *m, const char *chip, const char *path, unsigned hertz)
{
    static elf_firmware_t firmware;
    avr_global_logger_set(keep_quiet);
    avr_t *avr = m->avr = avr_make_mcu_by_name(chip);
    if (!avr)
        return "chip";
    if (elf_read_firmware(path, &firmware) != 0 || firmware.flashsize > avr->flashend + 1)
        return "flash";
    firmware.tracecount = 0; /* it would write a file */
    firmware.frequency = hertz;
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    avr->sleep = stay_awake;
    avr->data = widened(avr->data, avr->ramend + 1U, DATA_BYTES + 64);
    avr->flash = widened(avr->flash, avr->flashend + 1, FLASH_BYTES);
    m->is_users = widened(avr->flash, 0, FLASH_BYTES);
    m->writes_frame = widened(avr->flash, 0, FLASH_BYTES);
    for (int port = '0'; port <= '3'; port++)
        avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS(port), &(uint32_t){0});
    return NULL;
}

int main(int count, char **words)
{
    static Machine machine;
    Machine *m = &machine;
    unsigned *const addresses[] = {&m->data_end, &m->entry, &m->get,  &m->count,
                                   &m->enter,    &m->leave, &m->hide, &m->note};
    m->out = fdopen(dup(STDOUT_FILENO), "w");
    if (count < 14 || !m->out || !freopen("/dev/null", "w", stdout))
        return 2;
    const char *ending = load(m, words[1], words[2], atol(words[3]));
    const double seconds = atof(words[4]);
    m->random = atol(words[5]) * 1000003ULL;
    for (int i = 0; i < 8; i++)
        *addresses[i] = atol(words[6 + i]);
    for (int i = 14; !ending && i + 1 < count; i += 2)
        memset(m->is_users + atol(words[i]), 1, atol(words[i + 1]) - atol(words[i]));
    const struct sigaction action = {.sa_handler = note_lateness, .sa_flags = SA_RESTART};
    const struct itimerval timer = {
        .it_value = {(time_t)seconds, (suseconds_t)((seconds - (time_t)seconds) * 1e6)}};
    sigaction(SIGALRM, &action, NULL);
    setitimer(ITIMER_REAL, &timer, NULL);
    ending = ending ? ending : run(m);
    fprintf(m->out, "\nend %s %u\n", ending, m->last_users);
    return fclose(m->out) != 0;
}
