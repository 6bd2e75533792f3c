// The printf functions that write to a stream.
#include <internal/format.h>
#include <internal/stream.h>

static void to_stream(struct sink *sink, const char *text, size_t size) {
    if (sink->target && fwrite(text, 1, size, sink->target) != size) sink->target = NULL;
}

int vfprintf(FILE *stream, const char *format, va_list arguments) {
    struct sink sink = {.take = to_stream, .target = stream};
    // Even an unbuffered stream gathers one call's text, so that processes do not mix their messages.
    bool unbuffered = stream->buffering == _IONBF;
    if (unbuffered) stream->buffering = _IOFBF;
    int count = __format(&sink, format, arguments);
    if (unbuffered) {
        stream->buffering = _IONBF;
        if (fflush(stream) == EOF) return -1;
    }
    return sink.target ? count : -1;
}

int vprintf(const char *format, va_list arguments) { return vfprintf(stdout, format, arguments); }

int fprintf(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vfprintf(stream, format, arguments);
    va_end(arguments);
    return count;
}

int printf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int count = vfprintf(stdout, format, arguments);
    va_end(arguments);
    return count;
}
