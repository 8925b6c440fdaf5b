/* Lays the live cells end to end, and cuts them at the multiples of the page size. */
#include "compactors/heap/survey_pages.h"

#define SHARE_INFO(name, meaning) {#name "_W", false, "the busiest worker's " meaning},
const ParameterInfo share_parameters[SHARE_PARAMETERS] = {PAGE_PARAMETERS(SHARE_INFO)};

typedef struct {
    const Heap *heap;
    PageSurvey survey;
    Word placed;         /* live words so far */
    Word previous_end;   /* of the latest live cell */
    Word block, crowded; /* the block of the latest live word, and its live words so far */
    Word first_cell;     /* of the latest page */
} Surveyor;

static Word block_of(Word address)
{
    return address / HEAP_WORD_BITS;
}

/* The live words below `address` in its block, all of which have been placed. */
static Word rank_of(const Surveyor *v, Word cell, Word address)
{
    if (block_of(address) != block_of(cell))
        return address % HEAP_WORD_BITS;
    return address - cell + (v->block == block_of(cell) ? v->crowded : 0);
}

static void count_page_start(Surveyor *v, PageShare *page, Word cell, Word offset)
{
    page->of[SHARE_NPAGE] = 1;
    page->of[SHARE_NHEAD] = offset > 0;
    page->of[SHARE_NCUTLOW] = offset > HEADER_WORDS;
    v->survey.ranks += rank_of(v, cell, cell + offset);
    if (cell != v->first_cell) {
        v->survey.first_cells++;
        v->survey.blocks_back += block_of(cell + offset) - block_of(cell);
        v->first_cell = cell;
    }
}

/* The words of a cell from offset `from` up to offset `to`. */
static void count_piece(PageShare *page, const Word *words, Word from, Word to)
{
    const Word pointers_end = HEADER_WORDS + words[COUNT_FIELD];
    page->of[SHARE_NPIECE]++;
    page->of[SHARE_NWORD] += to - from;
    page->of[SHARE_NTAIL] += to < words[SIZE_FIELD];
    page->of[SHARE_NCUTHIGH] += to < pointers_end;
    for (Word i = from > HEADER_WORDS ? from : HEADER_WORDS; i < to && i < pointers_end; i++) {
        page->of[SHARE_NFIELD]++;
        page->of[SHARE_NAP] += words[i] != NIL;
    }
}

static void place_cell(Surveyor *v, Word cell)
{
    const Word *words = v->heap->unmarked + cell;
    const Word size = words[SIZE_FIELD], page_words = v->heap->store.page_words;
    for (Word from = 0, to; from < size; from = to) {
        PageShare *page = &v->survey.items[v->placed / page_words];
        const Word room = page_words - v->placed % page_words;
        to = size - from < room ? size : from + room;
        if (room == page_words)
            count_page_start(v, page, cell, from);
        else
            page->of[SHARE_NGAP] += block_of(cell) - block_of(v->previous_end);
        count_piece(page, words, from, to);
        v->placed += to - from;
    }
    v->previous_end = cell + size;
    v->crowded = rank_of(v, cell, cell + size - 1) + 1;
    v->block = block_of(cell + size - 1);
}

PageSurvey survey_pages(Arena *arena, const Heap *heap)
{
    const Store *store = &heap->store;
    const size_t count = ((size_t)store->live_words + store->page_words - 1) / store->page_words;
    Surveyor v = {heap, .survey = {ARENA_ARRAY(arena, PageShare, count), count, 0, 0, 0}};
    for (Word cell = store->start; cell < store->stop; cell += heap->unmarked[cell + SIZE_FIELD])
        if (heap->flags[cell] & CELL_IS_LIVE)
            place_cell(&v, cell);
    return v.survey;
}

PageShare page_survey_share(const PageSurvey *pages, size_t first, size_t step)
{
    PageShare share = {0};
    for (size_t page = first; page < pages->count; page += step)
        for (size_t i = 0; i < SHARE_PARAMETERS; i++)
            share.of[i] += pages->items[page].of[i];
    return share;
}
