/* Primitives. */
#include "gateway.h"

const Command primitive_commands[] = {{0}};
