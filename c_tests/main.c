/* The suite as a program, to be linked against the real shared object. */
#include "check.h"

int main(int argc, char **argv) {
    return check_run(argc > 1 ? argv[1] : "") ? EXIT_FAILURE : EXIT_SUCCESS;
}
