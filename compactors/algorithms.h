/* The entry points of the C compactors: NAME_plain, and NAME_counting, which fills store->tally.
 * Each takes a marked store, and leaves it compacted and unmarked. Like store.h, this header needs
 * no C library. */
#ifndef COMPACTORS_ALGORITHMS_H
#define COMPACTORS_ALGORITHMS_H

#include "compactors/store.h"

typedef void CompactFunction(const Store *s);

CompactFunction lisp2_plain, lisp2_counting;
CompactFunction lisp2_nocombine_plain, lisp2_nocombine_counting;
CompactFunction haddon_waite_plain, haddon_waite_counting;
CompactFunction table_plain, table_counting;
CompactFunction table_indexed_plain, table_indexed_counting;
CompactFunction morris_plain, morris_counting;
CompactFunction jonkers_plain, jonkers_counting;
CompactFunction meurer_plain, meurer_counting;
CompactFunction two_finger_plain, two_finger_counting;
CompactFunction compressor_plain, compressor_counting;
CompactFunction lisp2_tuned_plain, lisp2_tuned_counting;
CompactFunction jonkers_tuned_plain, jonkers_tuned_counting;
CompactFunction morris_headers_plain, morris_headers_counting;
CompactFunction table_fullsort_plain, table_fullsort_counting;
CompactFunction cheney_plain, cheney_counting;
CompactFunction compressor_parallel_plain, compressor_parallel_counting;
CompactFunction compressor_concurrent_plain, compressor_concurrent_counting;

#endif
