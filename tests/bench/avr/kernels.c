/* The kernels of kernels.pas, statement for statement. */
#include "compactors/store.h"

/* KERNEL(Name) defines kernel_Name, whose body sees the Pascal's M, N and K. */
#define UNUSED __attribute__((unused))
#define KERNEL(name)                                                                               \
    static void body_##name(Word *m, Word n, Word k);                                              \
    void kernel_##name(const Store *s);                                                            \
    void kernel_##name(const Store *s)                                                             \
    {                                                                                              \
        body_##name(s->m, s->stop, s->roots);                                                      \
    }                                                                                              \
    static void body_##name(UNUSED Word *m, UNUSED Word n, UNUSED Word k)

static volatile float x, y = 3.14159F, z = 27.1828F;

__attribute__((noinline, noclone)) static void put(Word *m, Word place, Word value)
{
    m[place] = value;
}

KERNEL(Fill)
{
    for (Word i = 0; i < n; i++)
        m[i] = i;
}

KERNEL(Copy)
{
    for (Word i = 0; i < n; i++)
        m[i] = m[i + 1];
}

KERNEL(Gather)
{
    for (Word i = 0; i < n; i++)
        m[i] = m[m[i] & 1023];
}

KERNEL(Add)
{
    for (Word i = 0; i < n; i++)
        m[i] = m[i] + m[i + k] - k;
}

KERNEL(Registers)
{
    Word a = k, b = k;
    for (Word i = 0; i < n; i++) {
        a = a + b + i;
        b = b - a;
    }
    m[0] = b;
}

KERNEL(Scan)
{
    Word i = 0;
    while (i < n) {
        if (m[i] != 0)
            m[i] = k;
        i = i + 1;
    }
}

KERNEL(Skip)
{
    Word i = 0;
    do {
        const Word a = m[i];
        if (a == 0)
            m[i] = k;
        if (a == (Word)(k - 3))
            m[i] = i;
        i = i + 1;
    } while (i != n);
}

KERNEL(Both)
{
    for (Word i = 0; i < n; i++)
        if (m[i] != 0 && i < (Word)(n + k))
            m[i] = k;
}

KERNEL(Nest)
{
    for (Word i = 0; i < n; i++)
        for (Word a = i + 1, end = i + k + 1; a != end; a++)
            m[a] = i;
}

KERNEL(Swap)
{
    for (Word i = 0; i < n; i++) {
        const Word b = n - i, a = m[i];
        m[i] = m[b];
        m[b] = a;
    }
}

KERNEL(Walk)
{
    Word *p = &m[0], *q = &m[k];
    for (Word i = 0; i < n; i++) {
        *p = *p + *q;
        p++;
    }
}

KERNEL(Multiply)
{
    for (Word i = 0; i < n; i++)
        m[i] = m[i] * m[i + 1];
}

KERNEL(Divide)
{
    for (Word i = 0; i < n; i++)
        m[i] = m[i] % k;
}

KERNEL(Mask)
{
    for (Word i = 0; i < n; i++)
        m[i] = (~m[i] & k) | (i ^ n);
}

KERNEL(Halve)
{
    for (Word i = 0; i < n; i++)
        m[i] = (m[i] >> 1) + (i >> 4);
}

KERNEL(Slide)
{
    for (Word i = 0; i < n; i++)
        m[i] = m[i] >> (i & 15);
}

KERNEL(Count)
{
    for (Word i = 0; i < n; i++)
        m[i] = __builtin_popcount(m[i]);
}

KERNEL(Lowest)
{
    for (Word i = 0; i < n; i++)
        m[i] = __builtin_ctz(m[i]);
}

KERNEL(Call)
{
    for (Word i = 0; i < n; i++)
        put(m, i, k);
}

KERNEL(Choose)
{
    for (Word i = 0; i < n; i++)
        switch (i & 3) {
        case 0:
            m[i] = k;
            break;
        case 1:
            m[i] = i;
            break;
        case 2:
            m[i] = n;
            break;
        default:
            m[i] = 0;
        }
}

KERNEL(RealSum)
{
    for (Word i = 0; i < n; i++)
        x = y + z;
}

KERNEL(RealProduct)
{
    for (Word i = 0; i < n; i++)
        x = y * z;
}

KERNEL(RealQuotient)
{
    for (Word i = 0; i < n; i++)
        x = y / z;
}
