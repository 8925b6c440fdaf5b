/* Jonkers's compactor, operation for operation as in jonkers.pas, which describes it. */
#include "compactors/jonkers.h"
#include "compactors/algorithms.h"

void VARIANT(jonkers)(const Store *s)
{
    update_forward_pointers(s);
    update_backward_pointers_and_move(s);
}
