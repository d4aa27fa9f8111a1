// A Windows host includes <windows.h> first, with macros such as `near`, `small` and `interface`.
#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <numeric>
#include <sstream>
#include <vector>

#include <windows.h>

// Microsoft's headers define these too. MinGW's leave them out, since libstdc++ cannot bear them.
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define small char

#include <zerolocus.hpp>
