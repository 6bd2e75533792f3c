// A handler's frame may lie on untouched, copy-on-write or forbidden pages.
#include "common.h"

static char *guarded;
static sigjmp_buf back;
static volatile int calls;

static void count(int number, siginfo_t *info, void *context) { calls++; }
static void leave(int number, siginfo_t *info, void *context) { _exit(number); }
static void fault_again(int number, siginfo_t *info, void *context) { *(volatile char *)guarded = 1; }
static void unguard(int number, siginfo_t *info, void *context) { calls++, mprotect((char *)((long)info->si_addr & -PAGE), PAGE, RW); }
static void nest(int number, siginfo_t *info, void *context) { raise(number); calls++; }
static void jump(int number, siginfo_t *info, void *context) { siglongjmp(back, 1); }
static void ask(int number, siginfo_t *info, void *context) {
    stack_t stack;
    sigaltstack(0, &stack), VALUE("flags in the handler", stack.ss_flags);
    stack.ss_flags = SS_DISABLE, SHOW("change it there", sigaltstack(&stack, 0));
}

static char *other_stack(int rights, int sharing) {
    stack_t stack = {.ss_sp = pages(17, rights, sharing) + PAGE, .ss_size = 16 * PAGE};
    mprotect((char *)stack.ss_sp - PAGE, PAGE, PROT_NONE);
    sigaltstack(&stack, 0);
    return stack.ss_sp;
}

static int is_zero(const char *stack) {
    for (int i = 15 * PAGE; i < 16 * PAGE; i++)
        if (stack[i]) return 0;
    return 1;
}

static int recurse(int depth) {
    volatile char locals[500000];
    return locals[0] = depth, recurse(depth + 1) + locals[0];
}

int main(void) {
    guarded = pages(2, PROT_NONE, MAP_PRIVATE);
    IN_CHILD("a fault in its own handler", handle(SIGSEGV, fault_again, 0); fault_again(0, 0, 0));
    IN_CHILD("a fault that is blocked", handle(SIGSEGV, leave, 0); mask(SIG_BLOCK, SIGSEGV); fault_again(0, 0, 0));
    IN_CHILD("a fault that is ignored", signal(SIGSEGV, SIG_IGN); fault_again(0, 0, 0));
    IN_CHILD("a store across two pages", handle(SIGSEGV, unguard, 0); *(volatile int *)(guarded + PAGE - 2) = 1; exit(calls));
    IN_CHILD("a jump to data", handle(SIGSEGV, leave, 0); ((void (*)(void))pages(1, RW, MAP_PRIVATE))());
    IN_CHILD("overflow, with no other stack", handle(SIGSEGV, leave, SA_ONSTACK); recurse(0));
    IN_CHILD("overflow, with one", other_stack(RW, MAP_PRIVATE); handle(SIGSEGV, leave, SA_ONSTACK); recurse(0));
    IN_CHILD("a read-only stack", other_stack(PROT_READ, MAP_PRIVATE); handle(SIGUSR1, count, SA_ONSTACK); raise(SIGUSR1));
    IN_CHILD("and SIGSEGV handled", other_stack(PROT_READ, MAP_PRIVATE); handle(SIGUSR1, count, SA_ONSTACK); handle(SIGSEGV, leave, 0); raise(SIGUSR1));
    IN_CHILD("the other stack overflows", other_stack(RW, MAP_PRIVATE); handle(SIGUSR1, nest, SA_ONSTACK | SA_NODEFER); raise(SIGUSR1));

    stack_t tiny = {.ss_sp = guarded, .ss_size = 100};
    SHOW("a tiny stack", sigaltstack(&tiny, 0));
    char *stack = memset(other_stack(RW, MAP_PRIVATE), 0, 16 * PAGE);
    handle(SIGUSR1, count, SA_ONSTACK);
    IN_CHILD("the child's stack is clean", raise(SIGUSR1); exit(is_zero(stack)));
    VALUE("the parent's is", is_zero(stack));
    handle(SIGUSR1, ask, SA_ONSTACK), raise(SIGUSR1);
    handle(SIGSEGV, jump, SA_ONSTACK);
    for (calls = 0; calls < 50; calls++)
        if (!sigsetjmp(back, 1)) fault_again(0, 0, 0);
    VALUE("jumps out", calls);
}
