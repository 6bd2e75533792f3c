// Reading lines of any length.
#include <stdio.h>
#include <stdlib.h>

ssize_t getdelim(char **line, size_t *capacity, int delimiter, FILE *stream) {
    size_t length = 0;
    if (!*line) *capacity = 0;
    for (int c; (c = fgetc(stream)) != EOF;) {
        if (length + 2 > *capacity) {
            size_t larger = *capacity < 60 ? 120 : 2 * *capacity;
            char *moved = realloc(*line, larger);
            if (!moved) return -1;
            *line = moved;
            *capacity = larger;
        }
        (*line)[length++] = c;
        if (c == (unsigned char)delimiter) break;
    }
    if (length == 0) return -1;
    (*line)[length] = '\0';
    return length;
}

ssize_t getline(char **line, size_t *capacity, FILE *stream) { return getdelim(line, capacity, '\n', stream); }
