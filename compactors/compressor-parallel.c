/* The parallel Compressor, operation for operation as in compressor-parallel.pas, which describes
 * it. threads/parallel.c gives each worker a thread. */
#include "compactors/algorithms.h"
#include "compactors/page_steps.h"
#include "compactors/pages.h"

#include <stddef.h>

static void work(const Store *s, Word first_worker, Word last_worker, Word pages,
                 const PageClaimer *claimer)
{
    FOR (worker, first_worker, last_worker) {
        Word page = ASSIGN(SUB(worker, 1));
        WHILE (COND(page < pages)) {
            fill_page(s, page, ELEMENT(s->first_cell, page));
            page = ASSIGN(claimer ? (PERFORM(ADDITION), claimer->next(claimer->context))
                                  : ADD(page, s->workers));
        }
    }
}

const ParallelSteps VARIANT(parallel_steps) = {prepare_pages, work, clear_marks};

void VARIANT(compressor_parallel)(const Store *s)
{
    work(s, 1, s->workers, prepare_pages(s), NULL);
    clear_marks(s);
}
