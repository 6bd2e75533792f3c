// matrix [rows|columns]: adds to every element of a matrix whose rows are one page each.
//
// Watch for: Going by rows causes 64 faults. The same work causes thousands of faults when it goes by columns. Try
// `pagelab run --frames 32 matrix rows` and `pagelab run --frames 32 matrix columns`.

#include <stdio.h>
#include <string.h>

enum { ROWS = 64, COLUMNS = 1024 };
static _Alignas(4096) int matrix[ROWS][COLUMNS];

int main(int argc, char **argv) {
    unsigned sum = 0;
    if (argc > 1 && strcmp(argv[1], "columns") == 0) {
        for (int column = 0; column < COLUMNS; column++)
            for (int row = 0; row < ROWS; row++) sum += matrix[row][column] += row + column;
    } else {
        for (int row = 0; row < ROWS; row++)
            for (int column = 0; column < COLUMNS; column++) sum += matrix[row][column] += row + column;
    }
    printf("sum %u\n", sum);
    return 0;
}
