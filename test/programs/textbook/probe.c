// Finds out what may be done at an address by trying, and jumping out of the handler.
#include "wrappers.h"

static sigjmp_buf back;
static void jump_back(int number) { siglongjmp(back, number); }

static void probe(const char *what, const void *address) {
    volatile char *at = (char *)address;
    const char *volatile verdict = "no access";
    int number = sigsetjmp(back, 1);
    if (number == 0) {
        char byte = *at;
        verdict = "read-only";
        *at = byte;
        verdict = "read-write";
    }
    printf("%s: %s%s\n", what, verdict, number == SIGBUS ? " (bus error)" : "");
}

int main(void) {
    static int global = 1;
    int fd = fileno(tmpfile());
    write(fd, "x", 1);
    char *file = Mmap(NULL, 2 * PAGE, READ_WRITE, MAP_SHARED, fd), *large = malloc(1 << 20);
    signal(SIGSEGV, jump_back), signal(SIGBUS, jump_back);
    probe("null", NULL), probe("code", probe), probe("string", "text"), probe("global", &global), probe("stack", &fd);
    probe("heap", malloc(1)), probe("beyond the break", (char *)sbrk(0) + PAGE), probe("the kernel", (void *)-PAGE);
    probe("end of the file's page", file + PAGE - 1), probe("beyond it", file + PAGE);
    probe("large block", large);
    free(large);
    probe("once freed", large);
}
