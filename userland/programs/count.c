// count: counts the lines, words and bytes of its input, as the end of a pipe.
//
// Watch for: The program sleeps while the pipe is empty, so the writer runs. Try `pagelab run sh -c "demo | count"`.

#include <ctype.h>
#include <stdio.h>

int main(void) {
    int lines = 0, words = 0, bytes = 0;
    for (int previous = ' ', c; (c = getchar()) != EOF; previous = c) {
        lines += c == '\n';
        words += isspace(previous) && !isspace(c);
        bytes++;
    }
    printf("%d lines, %d words, %d bytes\n", lines, words, bytes);
    return 0;
}
