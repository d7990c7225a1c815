#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "common/model/problem.h"
#include "server/rules/algorithm_file.h"

namespace ringsynth {

// What the verifier found of a file for one problem.
struct FileVerdict {
  bool holds = false;
  int64_t starts = 0;
  // The set that they are from; kListed for a list, or the file's patterns.
  StartSet::Kind kind = StartSet::Kind::kListed;
  bool claimed = false;  // The file's own lines chose them.
};

// Users' rule files and tables by id, and their verdicts. Unlike solutions they
// cannot be found again, so nothing removes one but Remove(). Thread-safe, and
// several processes may share the folder.
class AlgorithmStore {
 public:
  using FilePtr = std::shared_ptr<const rules::AlgorithmFile>;
  using Setting = rules::AlgorithmFile::Setting;

  static constexpr size_t kMostFiles = 10'000;

  // "file-" and 128 bits of the SHA-256, so nobody can forge another's id.
  static std::string IdOf(absl::string_view content);
  static bool IsId(absl::string_view id);

  // With an empty `folder`, all is kept in memory.
  AlgorithmStore(std::filesystem::path folder, int64_t budget_bytes)
      : folder_(std::move(folder)), budget_bytes_(budget_bytes) {}

  bool durable() const { return !folder_.empty(); }

  // Fails unless the file is safely kept. Returns its id.
  absl::StatusOr<std::string> Add(std::string content);
  // For a file that the operator gives at every start: in memory, and beside
  // the budget.
  std::string Hold(std::string content);

  // Null unless Read() has had this setting lately. Quick.
  FilePtr Parsed(const std::string& id, const Setting& setting);
  // NOT_FOUND for an id that is not here.
  absl::StatusOr<FilePtr> Read(const std::string& id, const Setting& setting,
                               const Limits& limits);

  void Record(const std::string& id, const Problem& problem,
              const FileVerdict& verdict);
  std::optional<FileVerdict> VerdictOn(const std::string& id,
                                       const Problem& problem);

  // The size of each, by id.
  std::map<std::string, int64_t> List() const;
  // False if it is not here.
  absl::StatusOr<bool> Remove(const std::string& id);

 private:
  struct Verdicts {
    std::map<std::string, FileVerdict> by_key;
    int64_t bytes_read = 0;
  };

  std::filesystem::path PathOf(const std::string& id) const;
  std::filesystem::path VerdictsPathOf(const std::string& id) const;
  absl::StatusOr<std::string> ContentOf(const std::string& id) const;
  absl::Status Write(const std::string& id, absl::string_view content) const;
  // Takes in what any process has appended since. It needs `mutex_`.
  Verdicts& VerdictsOf(const std::string& id);

  const std::filesystem::path folder_;
  const int64_t budget_bytes_;
  std::mutex adding_;  // Queries never wait for this one.
  mutable std::mutex mutex_;
  std::map<std::string, std::string> held_;
  std::map<std::string, Verdicts> verdicts_;
  std::map<std::pair<std::string, Setting>, FilePtr> parsed_;
  int64_t parsed_bytes_ = 0;
};

}  // namespace ringsynth
