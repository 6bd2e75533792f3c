// The printf functions that write to a string.
#include <internal/format.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static void to_string(struct sink *sink, const char *text, size_t size) {
    if (size > sink->room) size = sink->room;
    memcpy(sink->target, text, size);
    sink->target = (char *)sink->target + size;
    sink->room -= size;
}

int vsnprintf(char *text, size_t size, const char *format, va_list arguments) {
    struct sink sink = {.take = to_string, .target = text, .room = size > 0 ? size - 1 : 0};
    int count = __format(&sink, format, arguments);
    if (size > 0) *(char *)sink.target = '\0';
    return count;
}

int vsprintf(char *text, const char *format, va_list arguments) { return vsnprintf(text, SIZE_MAX, format, arguments); }

int snprintf(char *text, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return count;
}

int sprintf(char *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vsprintf(text, format, arguments);
    va_end(arguments);
    return count;
}
