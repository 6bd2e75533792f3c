// language-tour: the corners of C that csmith does not reach. Built by gcc it must print the same.

#include <limits.h>
#include <stdalign.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#define SHOW(...) printf("%s: %lld\n", #__VA_ARGS__, (long long)(__VA_ARGS__))
#define JOIN(a, b) a##b
#define QUOTE(x) #x
#define EXPANDED(x) QUOTE(x)
#define TWICE(f, x) f(f(x))
#define INC(x) ((x) + 1)
#define LOG(format, ...) printf(format "\n", ##__VA_ARGS__)
#if defined(INC) && (-1 < 0u) == 0 && 'a' == 97
#define BRANCH 1
#elif 1 / 0
#endif

typedef int (*Operation)(int, int);
enum colour { RED = -1, GREEN, BLUE = 1 << 4 };
struct point { short x, y; };
struct shape { char tag; struct point corners[2]; union { long long wide; unsigned char bytes[8]; }; };
struct flags { int small : 3; unsigned : 0; unsigned large : 20; bool set : 1; long long wide : 40; };
struct __attribute__((packed)) tight { char c; int i; };
struct text { int length; char letters[]; };

static struct shape shapes[] = {[2] = {'b', {[1].y = 9}, .wide = 0x0102}, [0] = 'a', 1, 2, 3, 4, 5};
static const char *names[] = {"zero", "one" "!", "caf\u00e9", "\x41\101\n"};
static int grid[][3] = {{1}, 2, 3, 4, [3][1] = 5, 6}, *inside = &grid[1][2], tentative, tentative;
static char exact[3] = "abc";
static alignas(64) char aligned;
_Static_assert(sizeof(struct tight) == 5, "packed");

static int add(int a, int b) { return a + b; }
static Operation pick(void) { return add; }
static struct shape moved(struct shape shape, struct point by) { return shape.corners[0].x += by.x, shape; }
static int count(void) { static int calls = 10; return calls++; }

static long long total(int count, ...) {
    va_list all, again;
    va_start(all, count);
    va_copy(again, all);
    long long sum = va_arg(again, int);
    while (count--) sum += va_arg(all, int), sum += va_arg(all, long long), sum += va_arg(all, struct point).y;
    return sum;
}

static int control(int n) {
    int steps = 0;
    switch (n % 4) {
    case 0: do { steps++;
    case 3: steps++;
    default: if (steps > 20) goto out;
    case 1 ... 2: steps++;
        } while ((n -= 4) > 0);
    }
    for (int i = 0; ; i++) { if (i % 2) continue; if (i > 4) break; steps += 100; }
out:
    return steps;
}

int main(void) {
    int JOIN(my, Value) = TWICE(INC, BRANCH), a[5] = {[3] = 7}, *p = a, i = 0;
    LOG("%s %s %s", EXPANDED(INC(2)), QUOTE("q\n"), __func__);
    LOG("no arguments");
    SHOW(myValue + RED + sizeof(enum colour));
    SHOW(sizeof shapes / sizeof *shapes * 100 + sizeof(struct shape) + offsetof(struct shape, bytes));
    SHOW(shapes[0].corners[1].y + shapes[0].wide + shapes[2].bytes[1] + shapes[2].corners[1].y);
    SHOW(strlen(names[1]) + strlen(names[2]) + names[3][1] + sizeof exact);
    SHOW(sizeof grid + *inside + grid[3][2] + tentative + (long)&aligned % 64);
    SHOW(moved(shapes[0], (struct point){5, 6}).corners[0].x + shapes[0].corners[0].x);
    SHOW((*pick())(2, 3) + pick()(1, 1));
    SHOW(count(), count());
    SHOW(total(3, 1, 1LL << 40, (struct point){1, 2}, 3, -4LL, (struct point){0, 5}, 6, 7LL, (struct point){8, 9}));
    SHOW(control(7) + control(8) * 1000 + control(99));

    struct flags flags = {5, 0xfffff, 8, -2};
    flags.large++, flags.wide <<= 33;
    SHOW(flags.small * 100 + flags.large + flags.set + sizeof flags);
    SHOW(flags.wide);
    struct tight tight[2] = {{1, 0x01020304}, {2, -5}};
    SHOW(tight[0].i + tight[1].i + sizeof(struct text));

    p += 3;
    SHOW(*p++ + 3[a]);
    SHOW(p - a + (int[]){4, 5, 6}[i + 1]);
    SHOW((char)200 + (signed char)200 + (bool)256 + (unsigned short)-1);
    SHOW((-1 < 1u) + 2 * (-1LL < 1u) + 4 * (sizeof 0x80000000 == 4) + 8 * (sizeof 2147483648 == 8));
    volatile long long big = LLONG_MIN + 12345;
    volatile int seven = 7;
    SHOW(big / -seven + big % 1000 + (big >> seven * 5) + (long long)((unsigned long long)big >> 63));
    SHOW(-seven / 2 * 100 + -seven % 2 + (unsigned)-seven / 4);
    SHOW(_Generic(a[0], int: 1, long: 2, default: 3) + _Generic(names[0], const char *: 10, char *: 20));
    SHOW(({ __typeof__(big) copy = 3; copy * copy; }) + alignof(long long) + (i++ && i++) + (seven ? 1 : 1 / i));
    return 0;
}
