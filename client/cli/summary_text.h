// A summary of synthesis in words.
#pragma once

#include <ostream>

#include "ringsynth/v1/strategy.pb.h"

namespace ringsynth::cli {

// It prints those parts that the server has sent.
void PrintSummary(const v1::Summary& summary, std::ostream& out);

}  // namespace ringsynth::cli
