/* Stands in for bcryptprimitives.dll, which Rust's standard library imports and wine 8 lacks. It
 * goes into the tests' wine prefix, and is never shipped. */
#include <windows.h>

/* RtlGenRandom. */
BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG size);

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T size) {
    return SystemFunction036(buffer, (ULONG)size);
}
