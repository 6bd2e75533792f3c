// Old C, and GNU's extensions.
#include <stdio.h>

#if !__has_include(<stdio.h>) || __has_include("absent.h") || !defined __has_include
#error "__has_include is wrong"
#endif

#define LOG(format, ...) printf(format "\n" __VA_OPT__(, ) __VA_ARGS__)
#define WORD "outer"
#pragma push_macro("WORD")
#undef WORD
#define WORD "inner"
static const char *inner = WORD;
#pragma pop_macro("WORD")

static double old(small, text, single, values)
register char small;
float single;
char *text, values[small];
{
    return small + single + *text + sizeof small + values[1];
}

static int promised(short, double);
static int promised(a, b) short a; double b; { return a * b; }

enum later;
typedef enum later later_t;
static int is_first(enum later *);
enum later { FIRST = -1, SECOND };
static int is_first(later_t *value) { return *value < 0; }
enum __attribute__((packed)) tiny { TINY = 200 };
enum wide { WIDE = 1LL << 40 };

static const double pi = 3.25, tau = 2 * pi;
static int cells[9], distance = &cells[7] - &cells[2];
static struct flexible { short count; struct { short a, b; } items[]; } three = {3, {{1, 2}, [2].a = 5}};
static struct { char kind, text[]; } message = {1, "hello"};
static short ranges[][3] = {[0 ... 2][1 ... 2] = 7, [1][1] = 8, 9, [4][2] = 6, [3 ... 4] = {1, 2}};
static struct wrap { int (*function)(const char *); } wraps[] = {((struct wrap){puts}), puts};
union number { int whole; float real; };

static int interpret(const char *code) {
    static void *const steps[] = {&&stop, &&add, &&twice};
    void *unused = &&never;
    int value = unused != NULL;
    goto *steps[*code++];
add:
    value++;
never:
    goto *steps[*code++];
twice:
    value *= 2;
    goto *steps[*code++];
stop:
    return value;
}

#define FIRST_ODD(a, b) ({ __label__ found; __auto_type odd = a; if (odd % 2) goto found; odd = b; found: odd; })

static int knows_its_caller(char *callers_local) {
    char local, *frame = __builtin_frame_address(0), *back = __builtin_return_address(0);
    extern int main(void);
    return &local < frame && frame <= callers_local && back > (char *)main && back < (char *)main + 4096;
}

int main(void) {
    later_t first = FIRST;
    char local;
    int calls = 0, each[5] = {[1 ... 3] = ++calls};
    LOG("start");
    LOG("%s %s", inner, WORD);
    LOG("%g %d", old(300, "\1", 0.5f, "\2\3"), promised(3, 2.5));
    LOG("%d %d %d %d", is_first(&first), (int)sizeof(enum tiny), (int)sizeof(enum wide), (int)(WIDE >> 38));
    LOG("%g %d %d %d %s", tau, distance, three.items[2].a, three.items[2].b, message.text);
    for (size_t i = 0; i < sizeof ranges / sizeof(short); i++) printf("%d", ranges[i / 3][i % 3]);
    LOG(" %d %d%d%d", calls, each[0], each[3], each[4]);
    wraps[1].function("wrapped");
    LOG("%d %d %d", interpret("\1\2\1\2"), FIRST_ODD(2, 5), FIRST_ODD(3, 5));
    int chosen = calls++ ?: 9;
    LOG("%d %d %g %g", chosen, calls, 0 ?: 2.5, ((union number)1.5f).real);
    LOG("%d %d %d %x", __builtin_popcount(0xf0f), __builtin_clz(calls), __builtin_ctzll(1LL << 40), __builtin_bswap32(0x1234));
    LOG("%d %d %d", (int)__builtin_strlen(inner), __builtin_choose_expr(0, 1.5, 2), knows_its_caller(&local));
    return ((int(__attribute__((unused)) *)(const char *))puts)("end") < 0;
}
