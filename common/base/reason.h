// What an error says to programs, so that none has to read its message.
#pragma once

#include <optional>
#include <string>

#include "absl/status/status.h"

namespace ringsynth {

// As on the wire, where conclusions have more.
enum class Reason {
  kNone,
  kLimit,
  kSolving,
  kNoStart,
  kNoAlgorithm,
  kPinned,
  kBadStart,
};

absl::Status Because(Reason reason, absl::Status error);
Reason ReasonOf(const absl::Status& error);

// A fault in a user's file. Lines and columns count from 1.
struct FileFault {
  int line = 0;
  int column = 0;
  std::string fault;
};

absl::Status Because(const FileFault& fault, absl::Status error);
std::optional<FileFault> FileFaultOf(const absl::Status& error);

}  // namespace ringsynth
