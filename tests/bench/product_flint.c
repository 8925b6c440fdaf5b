/* Prints f*(f + 1) for f = (1 + x + y + z + t)^15, with FLINT. */
#include <stdio.h>

#include <flint/fmpz_mpoly.h>

int main(void)
{
    const char *names[] = {"x", "y", "z", "t"};
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t f, product;
    fmpz_mpoly_ctx_init(ring, 4, ORD_LEX);
    fmpz_mpoly_init(f, ring);
    fmpz_mpoly_init(product, ring);
    if (fmpz_mpoly_set_str_pretty(f, "(1+x+y+z+t)^15", names, ring) != 0)
        return 1;
    fmpz_mpoly_add_ui(product, f, 1, ring);
    fmpz_mpoly_mul(product, f, product, ring);
    fmpz_mpoly_print_pretty(product, names, ring);
    return 0;
}
