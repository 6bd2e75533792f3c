// sh [-c COMMAND]: a small shell that starts the other programs, with | < > & and ; between spaces, and wait and exit.
//
// Watch for: For each command the shell forks, which copies almost nothing, and the child calls exec. When a command
// runs again, its code is already in the page cache. Try `pagelab run sh -c "hello ; hello | count"`.

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_LINE = 1024, MAX_WORDS = MAX_LINE / 2 };

static int is(const char *word, const char *text) { return word && strcmp(word, text) == 0; }

static void move_descriptor(int from, int to) {
    if (from == to) return;
    dup2(from, to);
    close(from);
}

// In a child: carries out the redirections among the words, and becomes the program.
static void become(char **words) {
    int kept = 0;
    for (int i = 0; words[i]; i++) {
        int reads = is(words[i], "<");
        if (!(reads || is(words[i], ">")) || !words[i + 1]) {
            words[kept++] = words[i];
            continue;
        }
        int fd = open(words[++i], reads ? O_RDONLY : O_WRONLY | O_CREAT | O_TRUNC, 0644);
        if (fd < 0) perror(words[i]), exit(1);
        move_descriptor(fd, reads ? STDIN_FILENO : STDOUT_FILENO);
    }
    words[kept] = NULL;
    if (kept == 0) exit(0);
    execvp(words[0], words);
    perror(words[0]);
    exit(127);
}

// Starts a command, with its output going into a new pipe if `piped`. Leaves the next command's input in `*input`.
static pid_t start(char **words, int *input, int piped) {
    int ends[2] = {STDIN_FILENO, STDOUT_FILENO};
    if (piped && pipe(ends) < 0) perror("pipe");
    pid_t pid = fork();
    if (pid < 0) perror("fork");
    if (pid == 0) {
        if (piped) close(ends[0]);
        move_descriptor(*input, STDIN_FILENO);
        move_descriptor(ends[1], STDOUT_FILENO);
        become(words);
    }
    if (*input != STDIN_FILENO) close(*input);
    if (ends[1] != STDOUT_FILENO) close(ends[1]);
    *input = ends[0];
    return pid;
}

// Returns the status of the last command that it waited for.
static int run(char *line, int status) {
    char *words[MAX_WORDS + 1];
    int count = 0, input = STDIN_FILENO;
    for (char *word = strtok(line, " \t\r\n"); word && count < MAX_WORDS; word = strtok(NULL, " \t\r\n")) words[count++] = word;
    words[count] = NULL;

    for (int first = 0, end; first < count; first = end + 1) {
        for (end = first; end < count && !is(words[end], "|") && !is(words[end], ";") && !is(words[end], "&");) end++;
        int piped = is(words[end], "|"), waits = !piped && !is(words[end], "&");
        words[end] = NULL;
        if (is(words[first], "exit")) exit(words[first + 1] ? atoi(words[first + 1]) : status);
        if (is(words[first], "wait")) {
            while (wait(NULL) > 0) continue;
            continue;
        }
        pid_t pid = start(&words[first], &input, piped);
        if (waits && pid > 0 && waitpid(pid, &status, 0) > 0)
            status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    if (input != STDIN_FILENO) close(input);
    while (waitpid(-1, NULL, WNOHANG) > 0) continue;
    return status;
}

int main(int argc, char **argv) {
    if (argc > 2 && is(argv[1], "-c")) return run(argv[2], 0);
    // Unbuffered, so that the lines after a command are left for that command to read.
    setvbuf(stdin, NULL, _IONBF, 0);
    int status = 0;
    char line[MAX_LINE];
    while (fputs("$ ", stderr), fgets(line, sizeof line, stdin)) status = run(line, status);
    return status;
}
