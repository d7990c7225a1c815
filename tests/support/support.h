// What the C++ tests share.
#pragma once

#include <filesystem>
#include <random>
#include <string>
#include <utility>

#include "common/base/status.h"
#include "common/model/configuration.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"

namespace ringsynth {

// Matches a failed StatusOr by its code and a part of its message.
MATCHER_P2(FailsWith, code, text, "") {
  *result_listener << arg.status();
  return arg.status().code() == code &&
         arg.status().message().find(text) != absl::string_view::npos;
}

inline auto IsBadInput(const char* text) {
  return FailsWith(absl::StatusCode::kInvalidArgument, text);
}

// A path in the checkout, such as "tests/data/summaries.tsv".
std::filesystem::path SourcePath(const std::string& relative);

std::string ReadWhole(const std::filesystem::path& path);

// The configuration with these gaps, on the ring that they imply.
Configuration WithGaps(const std::vector<int>& gaps);

// Each robot on a node of its own choosing.
Configuration RandomConfiguration(Ring ring, std::mt19937_64& random);

// A new folder that goes away with this object.
class ScratchDir {
 public:
  ScratchDir();
  ScratchDir(const ScratchDir&) = delete;
  ScratchDir& operator=(const ScratchDir&) = delete;
  ~ScratchDir();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace ringsynth
