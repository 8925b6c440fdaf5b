/* Cholesky's factorisation, in place. Its counts need no annotation. */
#include <math.h>
#include <stdio.h>

#define N 8

void cholesky(int n, double a[n][n])
{
    for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
            double rest = a[i][j];
            for (int k = 0; k < j; k++)
                rest -= a[i][k] * a[j][k];
            a[i][j] = j < i ? rest / a[j][j] : sqrt(rest);
        }
    }
}

int main(void)
{
    static double a[N][N];
    for (int i = 0; i < N; i++)
        for (int j = 0; j <= i; j++)
            a[i][j] = j + 1;
    cholesky(N, a);
    printf("%g\n", a[N - 1][N - 1]);
    return 0;
}
