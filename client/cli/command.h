#pragma once

#include "client/cli/session.h"

namespace ringsynth::cli {

// The exit codes of a command that got its answer. An error gives 2 if it is
// INVALID_ARGUMENT, and 3 otherwise.
enum class Exit { kDone = 0, kRefuted = 1, kNoAnswer = 3 };

inline Exit ExitFor(v1::Verdict verdict) {
  if (verdict == v1::VERDICT_HOLDS) return Exit::kDone;
  return verdict == v1::VERDICT_FAILS ? Exit::kRefuted : Exit::kNoAnswer;
}

struct Command {
  absl::string_view name;
  absl::string_view summary;
  absl::string_view synopsis;  // What follows the name.
  absl::string_view examples;
  Options options;
  absl::StatusOr<Exit> (*run)(Session& session);
  size_t most_operands = 0;
};

Command ArenasCommand();
Command ExplainCommand();
Command ExportCommand();
Command GeneralizeCommand();
Command HealthCommand();
Command MoveCommand();
Command ProveCommand();
Command SimulateCommand();
Command SynthCommand();
Command UploadCommand();
Command VerifyCommand();

}  // namespace ringsynth::cli
