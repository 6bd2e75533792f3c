// mergesort [pages]: sorts that many pages of numbers, with as many again to merge into.
//
// Watch for: Small merges fit in memory. Only the last few passes fault, and they fault in order, so read-ahead helps.
// Try `pagelab run --frames 32 mergesort` and `pagelab run --frames 32 --prefetch 4 --cluster 4 mergesort`.

#include <stdio.h>
#include <stdlib.h>

static void sort(int *numbers, int *spare, int count) {
    if (count < 2) return;
    int half = count / 2, left = 0, right = half, out = 0;
    sort(numbers, spare, half);
    sort(numbers + half, spare + half, count - half);
    while (left < half) {
        if (right < count && numbers[right] < numbers[left]) spare[out++] = numbers[right++];
        else spare[out++] = numbers[left++];
    }
    for (int i = 0; i < out; i++) numbers[i] = spare[i];
}

int main(int argc, char **argv) {
    int count = 1024 * (argc > 1 ? atoi(argv[1]) : 48);
    int *numbers = calloc(count, sizeof *numbers), *spare = calloc(count, sizeof *spare);
    if (count <= 0 || !numbers || !spare) return fprintf(stderr, "mergesort: cannot sort that many pages\n"), 1;

    for (int i = 0; i < count; i++) numbers[i] = rand() % 1000000;
    sort(numbers, spare, count);
    for (int i = 1; i < count; i++)
        if (numbers[i - 1] > numbers[i]) return printf("out of order at %d\n", i), 1;
    printf("sorted %d numbers; the median is %d\n", count, numbers[count / 2]);
    return 0;
}
