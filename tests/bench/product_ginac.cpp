/* Prints f*(f + 1) for f = (1 + x + y + z + t)^15, with GiNaC. */
#include <ginac/ginac.h>
#include <iostream>

int main()
{
    const GiNaC::symbol x("x"), y("y"), z("z"), t("t");
    const GiNaC::ex f = GiNaC::expand(GiNaC::pow(1 + x + y + z + t, 15));
    std::cout << GiNaC::expand(f * (f + 1)) << '\n';
}
