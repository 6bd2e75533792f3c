// A stream to or from a command of the shell.
#include <internal/process.h>
#include <internal/stream.h>
#include <unistd.h>

FILE *popen(const char *command, const char *mode) {
    int ends[2], theirs = *mode == 'r' ? STDOUT_FILENO : STDIN_FILENO;
    if (pipe(ends) < 0) return NULL;
    pid_t child = fork();
    if (child == 0) {
        // An end that stayed open here would keep another command from seeing the end of its input.
        for (FILE *other = __open_streams; other; other = other->link) {
            if (other->command) close(other->fd);
        }
        close(ends[!theirs]);
        if (ends[theirs] != theirs && dup2(ends[theirs], theirs) >= 0) close(ends[theirs]);
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(127);
    }
    close(ends[theirs]);
    FILE *stream = child < 0 ? NULL : fdopen(ends[!theirs], mode);
    if (stream) stream->command = child;
    else close(ends[!theirs]);
    return stream;
}

int pclose(FILE *stream) {
    pid_t child = stream->command;
    fclose(stream);
    return __status_of_command(child);
}
