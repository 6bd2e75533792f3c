// Variable-length arrays and alloca. It prints the same under any compiler that has them.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int ten(int a, int b, int c, int d, int e, int f, int g, int h, int i, int j) { return a + b + c + d + e + f + g + h + i * j; }

static long long trace(int, long long[*][*]);
static long long trace(int n, long long square[n][n]) {
    long long sum = 0;
    for (int i = 0; i < n; i++) sum += square[i][i];
    n = 1;
    return sum + sizeof *square;
}

static void sizes(int n) {
    typedef short row[n++];
    row grid[2][n];
    n = 100;
    printf("%zu %zu %zu %zu\n", sizeof(row), sizeof grid, sizeof grid[0], sizeof(char[n + 1][3]));
    row *first = grid[0], *last = &grid[1][2];
    first++;
    printf("%d %d\n", (int)(last - first), (int)((char *)last - (char *)grid));
    int evaluated = 0;
    printf("%zu", sizeof grid[evaluated++] + sizeof(int(*)[n]) - sizeof(void *));
    printf(" %d\n", evaluated);

    int(*table)[n / 25] = malloc(3 * sizeof *table);
    for (int i = 0; i < 12; i++) table[i / 4][i % 4] = i;
    printf("%d %d\n", table[2][1], ((int(*)[n / 50])table)[3][1]);

    long long square[n][n];
    for (int i = 0; i < n; i++) square[i][i] = i / 2;
    _Alignas(256) char aligned[n];
    printf("%lld %d\n", trace(n, square), (int)((uintptr_t)aligned % 256));
}

// Each way out of a scope gives its array back: otherwise these would come to a gibibyte.
static void freeing(int size) {
    int turns = 0;
    for (int i = 0; i < 1000; i++) {
        volatile char outer[size];
        outer[0] = 1;
        do {
            volatile char inner[size];
            inner[0] = outer[0];
            if (i % 2) break;
            turns += inner[0];
        } while (0);
        if (i % 3) continue;
        switch (i % 2) {
        case 0: {
            volatile char nested[size];
            nested[0] = 1;
            turns += ({ volatile char last[size]; last[0] = nested[0]; });
            break;
        }
        }
    }
again:;
    volatile char repeated[size];
    repeated[0] = 1;
    if ((turns += repeated[0]) < 2000) goto again;
    printf("%d\n", turns);
}

static void lasting(int count) {
    struct link { struct link *next; int value; } *list = NULL;
    for (int i = 0; i < count; i++) {
        char scratch[i + 40];
        memset(scratch, 0xff, sizeof scratch);
        struct link *added = alloca(sizeof *added);
        *added = (struct link){list, ten(1, 2, 3, 4, 5, 6, 7, 8, i, *strcpy(alloca(2), "\2"))};
        list = added;
    }
    for (; list; list = list->next) printf("%d ", list->value);
    putchar('\n');
}

static int depth(int n) {
    int values[n + 1];
    char large[3000];
    for (int i = 0; i <= n; i++) large[i] = values[i] = i;
    return n ? depth(n - 1) + values[n] + large[n] : 0;
}

int main(void) {
    sizes(3);
    freeing(500000);
    lasting(4);
    printf("%d\n", depth(10));
}
