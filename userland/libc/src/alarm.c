// The timer that sends SIGALRM.
#include <sys/syscall.h>
#include <sys/time.h>
#include <unistd.h>

// The kernel's form of struct itimerval, with 32-bit seconds.
struct kernel_timer {
    long interval[2], value[2];
};

static int convert(int result, const struct kernel_timer *from, struct itimerval *to) {
    if (result == 0 && to) *to = (struct itimerval){{from->interval[0], from->interval[1]}, {from->value[0], from->value[1]}};
    return result;
}

int setitimer(int which, const struct itimerval *setting, struct itimerval *old) {
    struct kernel_timer timer = {{setting->it_interval.tv_sec, setting->it_interval.tv_usec},
                                 {setting->it_value.tv_sec, setting->it_value.tv_usec}};
    return convert(syscall(SYS_setitimer, which, &timer, &timer), &timer, old);
}

int getitimer(int which, struct itimerval *setting) {
    struct kernel_timer timer;
    return convert(syscall(SYS_getitimer, which, &timer), &timer, setting);
}

// What was left of the last alarm is rounded, but never to zero, which means that there was none.
unsigned alarm(unsigned seconds) {
    struct itimerval timer = {.it_value.tv_sec = seconds > INT32_MAX ? INT32_MAX : seconds};
    if (setitimer(ITIMER_REAL, &timer, &timer) < 0) return 0;
    struct timeval left = timer.it_value;
    return left.tv_sec + (left.tv_usec >= (left.tv_sec ? 500000 : 1));
}

useconds_t ualarm(useconds_t microseconds, useconds_t interval) {
    struct itimerval timer = {{0, interval}, {0, microseconds}};
    return setitimer(ITIMER_REAL, &timer, &timer) < 0 ? -1 : __MICROSECONDS(&timer.it_value);
}
