// Equations with symbolic constants.
#pragma once
