// Writing to streams.
#include <errno.h>
#include <internal/stream.h>
#include <string.h>
#include <unistd.h>

static bool prepare(FILE *stream) {
    if (!stream->writable) {
        __stream_failed(stream, EBADF);
        return false;
    }
    if (stream->buffering == BUFFERING_UNDECIDED) {
        int saved = errno;
        stream->buffering = isatty(stream->fd) ? _IOLBF : _IOFBF;
        errno = saved;
    }
    __flush_streams = fflush;
    return stream->filled == 0 || fflush(stream) == 0;
}

size_t fwrite(const void *items, size_t size, size_t count, FILE *stream) {
    const char *bytes = items;
    size_t total = size * count;
    if (total == 0 || !prepare(stream)) return 0;
    for (size_t done = 0, part; done < total; done += part) {
        if (stream->unwritten == stream->capacity && fflush(stream) == EOF) return done / size;
        part = stream->capacity - stream->unwritten;
        if (part > total - done) part = total - done;
        memcpy(stream->buffer + stream->unwritten, bytes + done, part);
        stream->unwritten += part;
    }
    bool is_due = stream->buffering == _IONBF || (stream->buffering == _IOLBF && memchr(bytes, '\n', total));
    return is_due && fflush(stream) == EOF ? 0 : count;
}

int fputc(int c, FILE *stream) {
    unsigned char byte = c;
    return fwrite(&byte, 1, 1, stream) == 1 ? byte : EOF;
}

int fputs(const char *text, FILE *stream) {
    size_t length = strlen(text);
    return fwrite(text, 1, length, stream) == length ? 1 : EOF;
}

int putc(int c, FILE *stream) { return fputc(c, stream); }
int putchar(int c) { return fputc(c, stdout); }
int puts(const char *text) { return fputs(text, stdout) == EOF ? EOF : fputc('\n', stdout); }
