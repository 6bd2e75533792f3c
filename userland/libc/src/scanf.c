// The scanf family.
#include <internal/stream.h>
#include <string.h>

int vscanf(const char *format, va_list arguments) { return vfscanf(stdin, format, arguments); }

// The string serves as the buffer of a stream that can fetch no more.
int vsscanf(const char *text, const char *format, va_list arguments) {
    FILE stream = {.fd = -1, .buffer = (unsigned char *)text, .filled = strlen(text), .readable = true};
    return vfscanf(&stream, format, arguments);
}

int scanf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vfscanf(stdin, format, arguments);
    va_end(arguments);
    return count;
}

int fscanf(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vfscanf(stream, format, arguments);
    va_end(arguments);
    return count;
}

int sscanf(const char *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vsscanf(text, format, arguments);
    va_end(arguments);
    return count;
}
