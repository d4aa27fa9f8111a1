/* Equations with symbolic constants. */
#include "gateway.h"

const Command symbolic_commands[] = {{0}};
