// library-tour: exercises the C library. With the host's own library it must print the same.

#define _DEFAULT_SOURCE
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/types.h>
#include <sys/shm.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define SHOW(expression) printf("%s: %lld\n", #expression, (long long)(expression))
#define TEXT(expression) printf("%s: [%s]\n", #expression, (expression))

static int into(char *to, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(to, size, format, arguments);
    va_end(arguments);
    return length;
}

static void printing(void) {
    static const char *const formats[] = {"%d", "%5d", "%-5d|", "%05d", "%+d", "% d", "%.3d", "%8.3d", "%-+8.3d|", "%.0d",
                                          "%u", "%x", "%#X", "%#o", "%#08x", "%hhd", "%hu", "%#.0o", "%08.3d"};
    static const int values[] = {0, 7, -42, 70000, INT_MIN};
    for (size_t f = 0; f < sizeof formats / sizeof *formats; f++) {
        for (int v = 0; v < 5; v++) printf(formats[f], values[v]), putchar(',');
        puts(formats[f]);
    }
    printf("%lld %llu %llx %" PRId64 " %zu %jd\n", LLONG_MIN, ULLONG_MAX, 0x123456789abcULL, (int64_t)-5, (size_t)9, (intmax_t)1 << 40);
    printf("[%10s][%-6s][%.2s][%*d][%*d][%.*s][%c][%3c][%%][%p]\n", "right", "left", "cut", 4, 1, -4, 2, 3, "abcdef", 'x', 'y', (void *)0x1234);
    char small[6];
    SHOW(into(small, sizeof small, "%s-%d", "long", 12345));
    TEXT(small);
    SHOW(snprintf(NULL, 0, "%500d", 1));
}

static void scanning(void) {
    int a = 0, b = 0, used = 0;
    unsigned u = 0;
    long long big = 0;
    char word[16] = "", set[16] = "", c = 0;
    SHOW(sscanf("  12,-0x1f 017 abc", "%d,%i %o %2s%n", &a, &b, &u, word, &used));
    printf("%d %d %u %s %d\n", a, b, u, word, used);
    SHOW(sscanf("key=some value;9000000000 z", "%[a-z]=%[^;];%lld %c", word, set, &big, &c));
    printf("%s|%s|%lld|%c\n", word, set, big, c);
    SHOW(sscanf("12345 6", "%2d%*d %x", &a, &u));
    SHOW(sscanf("", "%d", &a));
    SHOW(sscanf("x", "%d", &a));
    SHOW(sscanf("50% 3", "%d%% %d", &a, &b) + a + b);

    char *end;
    SHOW(strtol("  -0x7fz", &end, 0));
    TEXT(end);
    SHOW(strtol("0x", &end, 16));
    TEXT(end);
    SHOW(strtol("zz", NULL, 36));
    errno = 0;
    SHOW(strtoll("99999999999999999999", NULL, 10));
    SHOW(errno == ERANGE);
    SHOW(strtol("99999999999999999999", NULL, 10) == LONG_MAX);
    SHOW(strtoull("-1", NULL, 10) == ULLONG_MAX);
    SHOW(atoi(" +15x") + abs(-3) + div(-7, 2).rem + llabs(-5));
}

static void strings(void) {
    char text[32] = "one,,two three", padded[8];
    for (char *word = strtok(text, ", "); word; word = strtok(NULL, ", ")) TEXT(word);
    memset(padded, 'x', sizeof padded);
    strncpy(padded, "ab", 5);
    SHOW(padded[4] + padded[5]);
    TEXT(strncat(strcpy(text, "abc"), "defgh", 3));
    TEXT((char *)memmove(text + 1, text, 7));
    TEXT((char *)memmove(text, text + 2, 6));
    TEXT(strstr("a needle, needles", "needles"));
    TEXT(strrchr("a/b/c", '/'));
    TEXT(strpbrk("hello", "ol"));
    SHOW(strspn("aabc", "ab") * 10 + strcspn("aabc", "c"));
    SHOW((strcmp("a", "\xe9") < 0) + (strncmp("abc", "abd", 2) == 0) + (memcmp("\x80", "a", 1) > 0) + !strcasecmp("Ab", "aB"));
    TEXT(strndup("truncated", 5));
    TEXT(strerror(ENOENT));
    int classes[5] = {0};
    for (int c = -1; c < 256; c++) {
        classes[0] += !!isalnum(c), classes[1] += !!ispunct(c), classes[2] += !!isspace(c), classes[3] += !!isxdigit(c);
        classes[4] += toupper(c) != c;
    }
    printf("%d %d %d %d %d\n", classes[0], classes[1], classes[2], classes[3], classes[4]);
}

static int ascending(const void *a, const void *b) { return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b); }

static void heap(void) {
    enum { BLOCKS = 200 };
    static unsigned char *blocks[BLOCKS];
    static int sizes[BLOCKS];
    unsigned random = 1;
    bool intact = true;
    for (int round = 0; round < 3000; round++) {
        random = random * 1664525 + 1013904223;
        int i = (random >> 8) % BLOCKS, size = 1 + (random >> 16) % (round % 300 ? 300 : 60000) * (round % 300 ? 1 : 5);
        for (int at = 0; at < sizes[i]; at += 7) intact &= blocks[i][at] == i;
        if (round % 3 == 0) {
            free(blocks[i]);
            blocks[i] = calloc(size, 1);
            for (int at = 0; at < size; at += 7) intact &= blocks[i][at] == 0;
        } else {
            blocks[i] = realloc(blocks[i], size);
            for (int at = 0; at < size && at < sizes[i]; at += 7) intact &= blocks[i][at] == i;
        }
        intact &= (uintptr_t)blocks[i] % 8 == 0;
        memset(blocks[i], i, sizes[i] = size);
    }
    SHOW(intact);
    SHOW((uintptr_t)aligned_alloc(4096, 4096) % 4096);
    volatile size_t huge = SIZE_MAX / 2;
    SHOW(calloc(huge, 4) == NULL && malloc(2 * huge) == NULL && errno == ENOMEM);

    qsort(sizes, BLOCKS, sizeof *sizes, ascending);
    for (int i = 1; i < BLOCKS; i++) assert(sizes[i - 1] <= sizes[i]);
    int key = sizes[77];
    SHOW(*(int *)bsearch(&key, sizes, BLOCKS, sizeof key, ascending));
    volatile long long wide = -123456789012345LL, divisor = 1000003;
    printf("%lld %lld %llu %lld\n", wide / divisor, wide % divisor, (unsigned long long)wide / divisor, wide >> (divisor % 37));
}

static void files(void) {
    SHOW(fopen("missing", "r") == NULL && errno == ENOENT);
    FILE *file = fopen("tour.txt", "w+");
    for (int line = 0; line < 1000; line++) fprintf(file, "line %d\n", line);
    SHOW(ftell(file));
    rewind(file);
    char buffer[8], *line = NULL;
    size_t room = 0;
    int number = 0;
    TEXT(fgets(buffer, 4, file));
    SHOW(ungetc('!', file));
    SHOW(getline(&line, &room, file));
    TEXT(line);
    SHOW(fscanf(file, "line %d", &number) + number + ftell(file));
    fseek(file, 1, SEEK_CUR);
    fputs("LINE", file);
    fseek(file, 14, SEEK_SET);
    TEXT(fgets(buffer, 7, file));
    fseek(file, -5, SEEK_END);
    SHOW(fread(buffer, 2, 4, file));
    SHOW(feof(file) && !ferror(file));
    fclose(file);
    file = fopen("tour.txt", "a");
    SHOW(fwrite("more", 1, 4, file));
    SHOW(fgetc(file) == EOF && ferror(file));
    fclose(file);

    struct stat about;
    int fd = open("tour.txt", O_RDONLY);
    SHOW(fstat(fd, &about) == 0 && S_ISREG(about.st_mode) ? about.st_size : -1);
    SHOW(lseek(fd, -4, SEEK_END));
    SHOW(((char *)mmap(NULL, 8192, PROT_READ, MAP_PRIVATE, fd, 4096))[1]);
    SHOW(remove("tour.txt") + 10 * unlink("tour.txt"));
}

static jmp_buf landing;
static void leap(int depth) { depth ? leap(depth - 1) : longjmp(landing, 5); }
static void last_words(void) { puts("last words"); }

static void processes(void) {
    int ends[2], status;
    char text[16] = "";
    fflush(stdout);
    SHOW(pipe(ends));
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) dup2(ends[1], STDOUT_FILENO), printf("piped"), exit(3);
    close(ends[1]);
    SHOW(read(ends[0], text, sizeof text));
    SHOW(waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) : -1);
    fflush(stdout);
    if ((child = fork()) == 0) for (;;) sleep(100);
    SHOW(waitpid(child, &status, WNOHANG));
    kill(child, SIGTERM);
    SHOW(wait(&status) == child && WIFSIGNALED(status) ? WTERMSIG(status) : -1);
    SHOW(wait(NULL) == -1 && errno == ECHILD);
    SHOW(execlp("no-such-program", "x", (char *)NULL) == -1 && errno == ENOENT);

    struct rusage before, after;
    volatile char *fresh = mmap(NULL, 8 * 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    getrusage(RUSAGE_SELF, &before);
    for (int page = 0; page < 8; page++) fresh[page * 4096] = 1;
    getrusage(RUSAGE_SELF, &after);
    SHOW(after.ru_minflt - before.ru_minflt >= 8);

    struct timespec from, to;
    clock_gettime(CLOCK_MONOTONIC, &from);
    usleep(20000);
    clock_gettime(CLOCK_MONOTONIC, &to);
    SHOW((to.tv_sec - from.tv_sec) * 1000000000LL + to.tv_nsec - from.tv_nsec >= 20000000);
    time_t leap_day = 951827696;
    char date[40];
    strftime(date, sizeof date, "%Y-%m-%d %H:%M:%S %a %j", gmtime(&leap_day));
    TEXT(date);
    struct tm later = *gmtime(&leap_day);
    later.tm_mon += 13;
    mktime(&later), strftime(date, sizeof date, "%F %A", &later);
    TEXT(date);

    char *arguments[] = {"tour", "-ab", "-n", "5", "rest", NULL};
    for (int option; (option = getopt(5, arguments, "abn:")) != -1;) printf("option %c %s\n", option, option == 'n' ? optarg : "");
    SHOW(optind);
    if (setjmp(landing) == 0) leap(3);
    atexit(last_words);
}

static void sharing(void) {
    int id = shmget(IPC_PRIVATE, 4096, IPC_CREAT | 0600);
    struct {
        sem_t full, empty;
        int item, sum;
    } *shared = shmat(id, NULL, 0);
    SHOW(shmctl(id, IPC_RMID, NULL));
    sem_init(&shared->full, 1, 0), sem_init(&shared->empty, 1, 1);
    SHOW(sem_trywait(&shared->full) < 0 && errno == EAGAIN);
    fflush(stdout);
    if (fork() == 0) {
        for (int i = 0; i < 5; i++) sem_wait(&shared->full), shared->sum += shared->item, sem_post(&shared->empty);
        if (fork() == 0) {
            volatile char *pages = malloc(100 * 4096);
            for (int page = 0; page < 100; page++) pages[page * 4096] = 1;
            _exit(0);
        }
        wait(NULL), _exit(3);
    }
    for (int i = 1; i <= 5; i++) sem_wait(&shared->empty), shared->item = i * i, sem_post(&shared->full);
    int status, value;
    struct rusage used;
    wait4(-1, &status, 0, &used);
    SHOW(shared->sum), SHOW(WEXITSTATUS(status)), SHOW(used.ru_minflt >= 100), SHOW(shmdt(shared));

    char name[32];
    sprintf(name, "/tour.%d", (int)getpid());
    sem_t *named = sem_open(name, O_CREAT | O_EXCL, 0600, 2), *again = sem_open(name, 0);
    SHOW(sem_open(name, O_CREAT | O_EXCL, 0600, 2) == SEM_FAILED);
    sem_wait(named), sem_getvalue(again, &value);
    SHOW(value), SHOW(sem_unlink(name));
}

static void more_files(void) {
    static _Thread_local char name[] = "tour.XXXXXX";
    char text[8] = "";
    int fd = mkstemp(name);
    SHOW(pwrite(fd, "abcdef", 6, 0)), SHOW(pread(fd, text, 3, 2)), SHOW(lseek(fd, 0, SEEK_CUR));
    TEXT(text);
    SHOW(rename(name, "renamed")), SHOW(access(name, F_OK)), SHOW(rename(name, "renamed"));
    FILE *renamed = fopen("renamed", "r"), *scratch = tmpfile();
    fputs(fgets(text, sizeof text, renamed), scratch), rewind(scratch);
    SHOW(fgetc(scratch)), SHOW(remove("renamed"));

    struct timeval early = {5, 900000}, late = {7, 100000}, between;
    timersub(&early, &late, &between);
    SHOW(between.tv_sec), SHOW(between.tv_usec), SHOW(timercmp(&early, &late, <));
}

int main(void) {
    printing(), scanning(), strings(), heap(), files(), more_files(), sharing(), processes();
    return 0;
}
