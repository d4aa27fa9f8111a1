/* What C99 cannot say, for the compilers that MATLAB and Octave use: GCC, Clang and MSVC. */
#ifndef ZEROLOCUS_COMPILER_H
#define ZEROLOCUS_COMPILER_H

#ifdef _MSC_VER
#define NO_RETURN __declspec(noreturn)
#else
#define NO_RETURN __attribute__((noreturn))
#endif

/* A host's symbol of the same name must not capture one of ours. On Windows none can, and the
 * format check would assume a C run time from before %zu. */
#ifdef _WIN32
#define BEGIN_HIDDEN
#define END_HIDDEN
#define PRINTF_LIKE(string, first)
#else
#define BEGIN_HIDDEN _Pragma("GCC visibility push(hidden)")
#define END_HIDDEN _Pragma("GCC visibility pop")
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#endif

#endif
