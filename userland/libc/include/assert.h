// Checks that stop the program when they fail. There is no include guard, as NDEBUG may change between inclusions.

_Noreturn void __assert_failed(const char *condition, const char *file, int line, const char *function);

#undef assert
#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) ((condition) ? (void)0 : __assert_failed(#condition, __FILE__, __LINE__, __func__))
#endif

#define static_assert _Static_assert
