// The folder of `prove --export`.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "absl/status/statusor.h"
#include "ringsynth/v1/proof.pb.h"

namespace ringsynth::cli {

// Holds the obligations and any certificate of one proof, beside whatever else
// the user keeps there.
class ProofFolder {
 public:
  // Makes the folder if it is missing.
  static absl::StatusOr<ProofFolder> Open(std::filesystem::path path);

  // Nothing is written until Commit.
  absl::Status Add(const v1::ProveResponse::Script& script);

  // Replaces the earlier proof by the obligations of `report`. It removes only
  // files that are as an export left them; others that are in the way, or would
  // pass for a part of this proof, get a backup's name.
  absl::Status Commit(const v1::ProofReport& report) const;

 private:
  explicit ProofFolder(std::filesystem::path path) : path_(std::move(path)) {}

  absl::Status Clear(const std::filesystem::path& file) const;

  std::filesystem::path path_;
  std::map<std::string, std::string> scripts_;  // By obligation.
};

}  // namespace ringsynth::cli
