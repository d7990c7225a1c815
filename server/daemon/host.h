// What the machine and the process's control groups (v1 or v2) allow it.
#pragma once

#include <cstdint>

namespace ringsynth {

int64_t UsableMemory();
int UsableCores();

}  // namespace ringsynth
