// A command line that a message suggests. It is data, so that a program or a
// test can follow it, and the sentence is made from that same data.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"

namespace ringsynth {

struct Advice {
  // The sentence has the command line between `before` and `after`.
  std::string before;
  // Empty for the command that was asked.
  std::string command;
  // Names and values, as in {"--method", "table-free"}.
  std::vector<std::string> options;
  // Whether it is run without the options of the question.
  bool alone = false;
  std::string after;

  // With neither, it is only words.
  bool runs() const { return !command.empty() || !options.empty(); }
  std::string Text() const;
};

// Ends the error's message with the advice.
absl::Status Advised(const absl::Status& error, const Advice& advice);
// Without its sentence.
std::optional<Advice> AdviceOf(const absl::Status& error);

}  // namespace ringsynth
