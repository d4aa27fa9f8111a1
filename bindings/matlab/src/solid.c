/* Solids. */
#include "gateway.h"

const Command solid_commands[] = {{0}};
