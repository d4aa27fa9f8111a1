// zerolocus for C++17, header only. zerolocus.h documents each call; docs/cpp.md the conventions.
#pragma once

#include "zerolocus/fit.hpp"
#include "zerolocus/implicit.hpp"
#include "zerolocus/implicitize.hpp"
#include "zerolocus/kernel.hpp"
#include "zerolocus/outline.hpp"
#include "zerolocus/parametric.hpp"
#include "zerolocus/point_file.hpp"
#include "zerolocus/representation.hpp"
#include "zerolocus/symbolic.hpp"
#include "zerolocus/sections.hpp"
#include "zerolocus/solid.hpp"
#include "zerolocus/primitive.hpp"
