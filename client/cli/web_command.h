#pragma once

#include "client/cli/command.h"

namespace ringsynth::cli {

Command WebCommand();

}  // namespace ringsynth::cli
