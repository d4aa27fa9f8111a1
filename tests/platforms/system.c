/* What differs most between systems: unwinding, threads and file names. The library must have the
 * feature `test-panic`. */
#include "check.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#endif

enum { ORDER = 48, CALLERS = 4 };

/* The Laplacian of a complete graph has rank ORDER - 1. */
static int32_t rank_of_laplacian(int32_t basis, const zl_control *control, size_t *rank) {
    double matrix[ORDER * ORDER];
    zl_kernel *kernel;
    for (int at = 0; at < ORDER * ORDER; at++) matrix[at] = at % (ORDER + 1) ? -1 : ORDER - 1;
    int32_t status = zl_kernel_from_matrix(matrix, ORDER, ORDER, ZL_LAYOUT_ROW_MAJOR, 0, basis, 0,
                                           control, &kernel);
    if (status == ZL_OK) status = zl_kernel_rank(kernel, rank, NULL, NULL);
    zl_kernel_free(kernel);
    return status;
}

static int32_t ask_for_a_panic(void *user_data, double fraction) {
    (void)user_data, (void)fraction;
    return INT32_MIN;
}

TEST(a_panic_is_caught_and_the_library_goes_on) {
    zl_control *control;
    size_t rank = 0;
    CHECK_OK(zl_control_new(&control));
    CHECK_OK(zl_control_set_threads(control, 2));
    CHECK_OK(zl_control_set_progress(control, ask_for_a_panic, NULL));
    CHECK_FAILS(rank_of_laplacian(ZL_BASIS_EXACT, control, &rank), ZL_ERROR_INTERNAL,
                "a test asked for this panic");
    CHECK_OK(zl_control_set_progress(control, NULL, NULL));
    CHECK_OK(rank_of_laplacian(ZL_BASIS_EXACT, control, &rank));
    CHECK(rank == ORDER - 1);
    zl_control_free(control);
}

#ifdef _WIN32
static DWORD WINAPI find_rank(void *rank) {
    return (DWORD)rank_of_laplacian(ZL_BASIS_ORTHONORMAL, NULL, rank);
}

static void find_ranks_at_once(size_t ranks[CALLERS]) {
    HANDLE threads[CALLERS];
    for (int k = 0; k < CALLERS; k++) threads[k] = CreateThread(NULL, 0, find_rank, ranks + k, 0, NULL);
    WaitForMultipleObjects(CALLERS, threads, TRUE, INFINITE);
    for (int k = 0; k < CALLERS; k++) CloseHandle(threads[k]);
}
#else
static void *find_rank(void *rank) {
    rank_of_laplacian(ZL_BASIS_ORTHONORMAL, NULL, rank);
    return NULL;
}

static void find_ranks_at_once(size_t ranks[CALLERS]) {
    pthread_t threads[CALLERS];
    for (int k = 0; k < CALLERS; k++) CHECK(!pthread_create(threads + k, NULL, find_rank, ranks + k));
    for (int k = 0; k < CALLERS; k++) pthread_join(threads[k], NULL);
}
#endif

TEST(threads_of_the_host_call_at_once_and_end) {
    size_t ranks[CALLERS] = {0};
    find_ranks_at_once(ranks);
    for (int k = 0; k < CALLERS; k++) CHECK(ranks[k] == ORDER - 1);
}

static void save_line(double offset, const char *path) {
    static const size_t exponents[] = {1, 0, 0, 0};
    const double coefficients[] = {1, -offset};
    zl_implicit *line;
    CHECK_OK(zl_implicit_from_coefficients(exponents, coefficients, 2, 2, NULL, NULL, &line));
    CHECK_OK(zl_implicit_save(line, path));
    zl_implicit_free(line);
}

/* The file is left for the caller, to see that it has this name. */
TEST(a_model_is_saved_over_another_under_a_utf8_name) {
    static const char path[] = "模型 é 🌀.json";
    static const double point[] = {5, 0};
    zl_implicit *line;
    double value = 0;
    save_line(1, path);
    save_line(2, path);
    CHECK_OK(zl_implicit_load(path, &line));
    CHECK_OK(zl_implicit_evaluate(line, point, 1, &value, 1));
    CHECK_NEAR(value, 5 - 2, 1e-12);
    zl_implicit_free(line);
}

TEST(the_back_end_is_the_embedded_one) {
    int32_t backend = -1;
    CHECK_OK(zl_backend(&backend));
    CHECK(backend == ZL_BACKEND_EMBEDDED);
}
