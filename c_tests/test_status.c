#include "check.h"

TEST(status_message_names_the_argument_and_survives_reading) {
    char whole[1024], start[8];
    size_t needed = 0;
    CHECK_FAILS(zl_control_new(NULL), ZL_ERROR_NULL_POINTER, "control is NULL");
    CHECK(zl_last_error(NULL, 0, &needed) == ZL_OK);
    CHECK(zl_last_error(start, sizeof start, NULL) == ZL_ERROR_BUFFER_TOO_SMALL);
    CHECK(strcmp(start, "control") == 0);
    CHECK(zl_last_error(whole, sizeof whole, NULL) == ZL_OK);
    CHECK(needed == strlen(whole) + 1 && needed > sizeof start);
}

TEST(status_of_an_absurd_thread_count) {
    zl_control *control;
    CHECK_OK(zl_control_new(&control));
    CHECK_FAILS(zl_control_set_threads(control, (size_t)-1), ZL_ERROR_LIMIT_EXCEEDED, "threads");
    zl_control_free(control);
    zl_control_free(NULL);
}
