#pragma once

#include <functional>

namespace ringsynth {

// Long work polls this, and gives up once it returns true.
using StopCheck = std::function<bool()>;

inline bool NeverStop() { return false; }

}  // namespace ringsynth
