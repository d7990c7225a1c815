// What the machine and the process's control groups (v1 or v2) allow it.
#pragma once

#include <cstdint>

namespace ringsynth {

int64_t UsableMemory();
int UsableCores();

// The soft limit, and raising it to the hard one. Each client takes a file.
int64_t OpenFileLimit();
void RaiseOpenFileLimit();

// Opens /dev/null in place of a standard stream that the parent closed.
// Otherwise a socket or a stored arena would get its number, and the log.
void FillStandardStreams();

}  // namespace ringsynth
