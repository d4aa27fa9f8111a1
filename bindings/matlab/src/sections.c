/* Surface against surface. */
#include "gateway.h"

const Command sections_commands[] = {{0}};
