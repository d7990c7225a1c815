// What a search makes of one question.
#pragma once

#include <cstdint>
#include <vector>

namespace ringsynth::search {

enum class Result { kSat, kUnsat, kUnknown };

// An engine numbers its starts from 0.
using StartId = uint32_t;
using StartIds = std::vector<StartId>;

}  // namespace ringsynth::search
