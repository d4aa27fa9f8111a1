/* Reports, child processes and guarded arrays. */
#include "harness.h"

#include <execinfo.h>
#include <ftw.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

/* Far more than any one trial takes: these tell a hang, and time nothing. */
enum { HANG_CPU_SECONDS = 30, HANG_SECONDS = 600 };

/* Shared with the children, so that the parent can say what a dead one was trying. */
static struct {
    char trial[512];
    int failures;
} *shared;
static int report_stream;
static char folder[256];
const char *filter = "";

void print_stack(int stream) {
    void *frames[48];
    backtrace_symbols_fd(frames, backtrace(frames, COUNT(frames)), stream);
}

/* Leaves addresses for addr2line. The signal then takes its course. */
static void on_abort(int number) {
    may_allocate = NULL;
    print_stack(report_stream);
    signal(number, SIG_DFL);
}

void *shared_memory(size_t size) {
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) abort();
    return memory;
}

void start(void) {
    signal(SIGABRT, on_abort);
    unsetenv("RUST_BACKTRACE");
    shared = shared_memory(sizeof *shared);
    report_stream = dup(STDERR_FILENO);
    snprintf(folder, sizeof folder, "%s/zerolocus-XXXXXX", getenv("TMPDIR") ?: "/tmp");
    if (!mkdtemp(folder) || chdir(folder)) abort();
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int finish(void) {
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    if (shared->failures) dprintf(report_stream, "%d failures\n", shared->failures);
    return shared->failures ? EXIT_FAILURE : EXIT_SUCCESS;
}

void trying(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(shared->trial, sizeof shared->trial, format, arguments);
    va_end(arguments);
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value = {HANG_CPU_SECONDS, 0}}, NULL);
    alarm(HANG_SECONDS);
}

void report(const char *format, ...) {
    char text[2 * MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    dprintf(report_stream, "FAILED %s: %s\n", shared->trial, text);
    __atomic_add_fetch(&shared->failures, 1, __ATOMIC_RELAXED);
}

const char *last_error(void) {
    static __thread char message[MESSAGE_SIZE];
    zl_last_error(message, sizeof message, NULL);
    return message;
}

void expect_status(const Call *call, int32_t status, const char *words) {
    trying("%s on %s, for \"%s\"", call->export->name, call->subject, words);
    int32_t got = run_blind(call);
    bool right = got == status && (got == ZL_OK || strstr(last_error(), words));
    EXPECT(right, "status %d, not %d: %s", got, status, got ? last_error() : "");
}

bool enter_child(void) {
    int printed = memfd_create("printed", 0), status;
    pid_t child = fork();
    if (printed < 0 || child < 0) abort();
    if (!child) {
        dup2(printed, STDOUT_FILENO);
        dup2(printed, STDERR_FILENO);
        return true;
    }
    alarm(0);
    waitpid(child, &status, 0);
    char text[MESSAGE_SIZE] = "";
    bool silent = pread(printed, text, sizeof text - 1, 0) == 0;
    close(printed);
    int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    const char *end = signal ? strsignal(signal) : status ? "exited" : "printed";
    if (signal == SIGPROF || signal == SIGALRM) end = "hung";
    EXPECT(!status && silent, "%s %s", end, text);
    return false;
}

Call *chosen(Call *call) {
    while (call && !strstr(call->export->name, filter) && !strstr(call->subject, filter)) {
        call = call->next;
    }
    return call;
}

/* The first page of a mapping starts with the array's size. The array starts on the second. */
void *guarded(size_t size) {
    size_t page = getpagesize(), pages = size / page + 2;
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    char *first = mmap(NULL, (pages + 1) * page, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (first == MAP_FAILED || mprotect(first + pages * page, page, PROT_NONE)) abort();
    *(size_t *)first = size;
    return first + pages * page - size;
}

size_t guarded_size(const void *array) {
    uintptr_t page = getpagesize();
    return *(size_t *)(((uintptr_t)array - 1) / page * page - page);
}

void *guarded_copy(const void *data, size_t size) { return memcpy(guarded(size), data, size); }

void cap_address_space(size_t more) {
    size_t pages;
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file || fscanf(file, "%zu", &pages) != 1) abort();
    fclose(file);
    rlim_t cap = pages * getpagesize() + more;
    if (setrlimit(RLIMIT_AS, &(struct rlimit){cap, cap})) abort();
}
