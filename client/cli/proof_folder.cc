#include "client/cli/proof_folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <iostream>
#include <vector>

#include "absl/strings/match.h"
#include "client/cli/output.h"
#include "common/base/digest.h"
#include "common/base/file.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth::cli {
namespace {

constexpr int64_t kMostProofFileBytes = 256 << 20;
constexpr char kCertificate[] = "certificate";

std::string FileName(const std::string& name) {
  return name + (name == kCertificate ? ".txt" : ".smt2");
}

// The last line of an exported file. An edit or another name breaks it.
std::string SealOf(absl::string_view name, absl::string_view script) {
  return absl::StrCat("; ringsynth-export ", Digest(absl::StrCat(name, script)),
                      "\n");
}

bool IsSealed(absl::string_view name, absl::string_view text) {
  const size_t length = SealOf("", "").size();
  return text.size() >= length &&
         absl::EndsWith(text,
                        SealOf(name, text.substr(0, text.size() - length)));
}

absl::Status SetAside(const std::filesystem::path& file) {
  std::error_code ignored;
  std::filesystem::path backup;
  for (int number = 1;
       backup.empty() || exists(symlink_status(backup, ignored)); ++number) {
    backup = absl::StrCat(file.native(), ".~", number, "~");
  }
  if (std::rename(file.c_str(), backup.c_str()) != 0) {
    return FileError("rename", file);
  }
  std::cerr << "ringsynth: " << Printable(file.native())
            << " is no part of this proof; it is kept as "
            << Printable(backup.filename().native()) << "\n";
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<ProofFolder> ProofFolder::Open(std::filesystem::path path) {
  std::error_code error;
  create_directories(path, error);
  if (error) {
    return BadInput("cannot make the folder ", Quoted(path.native()), ": ",
                    error.message());
  }
  if (access(path.c_str(), R_OK | W_OK | X_OK) != 0) {
    return FileError("write in", path, absl::StatusCode::kInvalidArgument);
  }
  return ProofFolder(std::move(path));
}

absl::Status ProofFolder::Add(const v1::ProveResponse::Script& script) {
  // The server's word must not become a path of its choosing.
  if (script.name().empty() ||
      script.name().find_first_not_of("abcdefghijklmnopqrstuvwxyz-") !=
          std::string::npos) {
    return absl::DataLossError("the server named an obligation " +
                               Quoted(script.name()));
  }
  scripts_[script.name()] = script.text();
  return absl::OkStatus();
}

absl::Status ProofFolder::Clear(const std::filesystem::path& file) const {
  const std::string name = file.stem();
  std::error_code ignored;
  const std::string text =
      is_regular_file(symlink_status(file, ignored))
          ? ReadFile(file, kMostProofFileBytes).value_or("")
          : "";
  if (IsSealed(name, text)) {
    return unlink(file.c_str()) == 0 ? absl::OkStatus()
                                     : FileError("remove", file);
  }
  const bool misleads =
      scripts_.contains(name) ||
      absl::StartsWith(text, "ringsynth-certificate ") ||
      absl::StartsWith(text, absl::StrCat("; Obligation ", name, ","));
  return misleads ? SetAside(file) : absl::OkStatus();
}

absl::Status ProofFolder::Commit(const v1::ProofReport& report) const {
  std::vector<std::string> names;
  for (const v1::Obligation& obligation : report.obligations()) {
    names.push_back(obligation.name());
  }
  if (report.has_certificate()) names.emplace_back(kCertificate);
  for (const std::string& name : names) {
    if (scripts_.contains(name)) continue;
    return absl::DataLossError("the server sent no script for " + Quoted(name));
  }
  // Two exports take turns, where the file system has locks.
  const Descriptor lock(open(path_.c_str(), O_RDONLY | O_CLOEXEC));
  if (!lock.is_open()) return FileError("open", path_);
  flock(lock.get(), LOCK_EX);

  std::error_code error;
  std::vector<std::filesystem::path> found;
  for (std::filesystem::directory_iterator entry(path_, error), end;
       !error && entry != end; entry.increment(error)) {
    if (entry->path().extension() == ".smt2" ||
        entry->path().filename() == FileName(kCertificate)) {
      found.push_back(entry->path());
    }
  }
  if (error) {
    errno = error.value();
    return FileError("list", path_);
  }
  // All before the first write, so that no interruption mixes two proofs.
  for (const std::filesystem::path& file : found) RETURN_IF_ERROR(Clear(file));

  for (const std::string& name : names) {
    const std::string& script = scripts_.at(name);
    Output file;
    RETURN_IF_ERROR(file.RedirectTo(path_ / FileName(name)));
    file.stream() << script << SealOf(name, script);
    RETURN_IF_ERROR(file.Commit());
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::cli
