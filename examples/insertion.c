/* Straight insertion sort.
 *   B  inversions: pairs of keys that are out of order
 *   A  keys after the first that are less than all before them */
#include <stdio.h>

#define N 16

void sort(int *key, int n)
{
    for (int j = 1; j < n; j++) {
        int item = key[j], i = j;
        while (i > 0 && /*@ B + n - 1 - A */ key[i - 1] > item) /*@ B */ {
            key[i] = key[i - 1];
            i--;
        }
        key[i] = item;
    }
}

int main(void)
{
    int key[N], state = 1;
    for (int i = 0; i < N; i++) {
        state = (75 * state + 74) % 65537;
        key[i] = state % 1000;
    }
    sort(key, N);
    for (int i = 0; i < N; i++)
        printf("%d%c", key[i], i < N - 1 ? ' ' : '\n');
    return 0;
}
