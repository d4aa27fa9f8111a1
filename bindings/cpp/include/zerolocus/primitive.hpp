// Primitives.
#pragma once
