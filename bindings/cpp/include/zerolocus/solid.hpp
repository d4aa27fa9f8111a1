// Solids.
#pragma once
