// The length modifiers that printf and scanf share.
#include <internal/format.h>

int __read_length(const char **format) {
    char letter = **format;
    bool doubled = (letter == 'h' || letter == 'l') && (*format)[1] == letter;
    int bytes;
    if (letter == 'h') bytes = doubled ? 1 : 2;
    else if (letter == 'j' || letter == 'L' || doubled) bytes = 8;
    else if (letter == 'l' || letter == 'z' || letter == 't') bytes = 4;
    else return sizeof(int);
    *format += 1 + doubled;
    return bytes;
}

void __store_integer(void *target, int bytes, long long value) {
    if (bytes == 1) *(char *)target = value;
    else if (bytes == 2) *(short *)target = value;
    else if (bytes == 4) *(int *)target = value;
    else *(long long *)target = value;
}
