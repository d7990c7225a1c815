#include "server/store/algorithm_store.h"

#include <fcntl.h>
#include <openssl/sha.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <sstream>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/escaping.h"
#include "absl/strings/strip.h"
#include "common/base/file.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

namespace fs = std::filesystem;

constexpr absl::string_view kIdPrefix = "file-";
constexpr size_t kIdBytes = 16;
// Ten ranges of the most rings that one call verifies.
constexpr size_t kMostVerdictsOfAFile = 100'000;
constexpr int64_t kMostVerdictBytes = 64 << 20;
constexpr int64_t kMostParsedBytes = 256 << 20;
// More than the tree and the matcher take for each byte of a rule file.
constexpr int64_t kParsedBytesOfAByte = 64;

// Costs do not bear on a verdict.
std::string VerdictKey(Problem problem) {
  problem.objective = Objective::kMoves;
  return problem.Key();
}

absl::Status NotHere(absl::string_view id) {
  return Because(Reason::kPinned,
                 absl::NotFoundError(absl::StrCat(
                     "this server has no file with the id ", Quoted(id),
                     "; give it the file with ringsynth upload")));
}

}  // namespace

std::string AlgorithmStore::IdOf(absl::string_view content) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(content.data()), content.size(),
         digest.data());
  return absl::StrCat(
      kIdPrefix, absl::BytesToHexString(
                     {reinterpret_cast<const char*>(digest.data()), kIdBytes}));
}

bool AlgorithmStore::IsId(absl::string_view id) {
  return absl::ConsumePrefix(&id, kIdPrefix) && id.size() == 2 * kIdBytes &&
         id.find_first_not_of("0123456789abcdef") == absl::string_view::npos;
}

fs::path AlgorithmStore::PathOf(const std::string& id) const {
  RINGSYNTH_CHECK(IsId(id));
  return folder_ / id;
}

fs::path AlgorithmStore::VerdictsPathOf(const std::string& id) const {
  return PathOf(id).replace_extension(".verdicts-1");
}

absl::Status AlgorithmStore::Write(const std::string& id,
                                   absl::string_view content) const {
  std::error_code ignored;  // The open below says what is wrong.
  fs::create_directories(folder_, ignored);
  std::string draft = folder_ / "incoming-XXXXXX";
  const Descriptor file(mkostemp(draft.data(), O_CLOEXEC));
  const absl::Cleanup tidy = [&] { unlink(draft.c_str()); };
  const auto sync = [](const fs::path& folder) {
    return fsync(Descriptor(open(folder.c_str(), O_RDONLY | O_CLOEXEC)).get());
  };
  // Other users' servers may share the folder.
  if (file.is_open() && fchmod(file.get(), 0644) == 0 &&
      WriteAll(file.get(), content) && fsync(file.get()) == 0 &&
      rename(draft.c_str(), PathOf(id).c_str()) == 0 && sync(folder_) == 0 &&
      sync(folder_ / "..") == 0) {
    return absl::OkStatus();
  }
  return FileError("write", PathOf(id), absl::StatusCode::kFailedPrecondition);
}

absl::StatusOr<std::string> AlgorithmStore::Add(std::string content) {
  std::string id = IdOf(content);
  const std::scoped_lock lock(adding_);
  std::map<std::string, int64_t> files = List();
  const bool is_new = files.insert_or_assign(id, std::ssize(content)).second;
  int64_t bytes = 0;
  for (const auto& [other, size] : files) bytes += size;
  if (is_new && (bytes > budget_bytes_ || files.size() > kMostFiles)) {
    return OverLimit("the server keeps up to ", Counted(kMostFiles, "file"),
                     " of ", FormatBytes(budget_bytes_),
                     " in all (--algorithm-budget), and has no room for this "
                     "one; ringsynth arenas lists and evicts them");
  }
  if (!durable()) return Hold(std::move(content));
  RETURN_IF_ERROR(Write(id, content));
  return id;
}

std::string AlgorithmStore::Hold(std::string content) {
  std::string id = IdOf(content);
  const std::scoped_lock lock(mutex_);
  held_[id] = std::move(content);
  return id;
}

absl::StatusOr<std::string> AlgorithmStore::ContentOf(
    const std::string& id) const {
  {
    const std::scoped_lock lock(mutex_);
    if (const auto held = held_.find(id); held != held_.end())
      return held->second;
  }
  if (!durable() || access(PathOf(id).c_str(), F_OK) != 0) return NotHere(id);
  absl::StatusOr<std::string> content =
      ReadFile(PathOf(id), rules::kMaxFileBytes);
  if (content.ok() && IdOf(*content) == id) return content;
  return absl::DataLossError(absl::StrCat(
      "the server's copy of ", id,
      content.ok() ? " is damaged" : " cannot be read", "; upload it again"));
}

AlgorithmStore::FilePtr AlgorithmStore::Parsed(const std::string& id,
                                               const Setting& setting) {
  const std::scoped_lock lock(mutex_);
  const auto found = parsed_.find({id, setting});
  return found == parsed_.end() ? nullptr : found->second;
}

absl::StatusOr<AlgorithmStore::FilePtr> AlgorithmStore::Read(
    const std::string& id, const Setting& setting, const Limits& limits) {
  ASSIGN_OR_RETURN(std::string content, ContentOf(id));
  const int64_t size = std::ssize(content);
  ASSIGN_OR_RETURN(
      rules::AlgorithmFile read,
      rules::AlgorithmFile::Read(id, std::move(content), setting, limits));
  const int64_t bytes = 4096 + (read.table() ? read.table()->bytes()
                                             : kParsedBytesOfAByte * size);
  const auto file = std::make_shared<rules::AlgorithmFile>(std::move(read));
  const std::scoped_lock lock(mutex_);
  // Those in use come back at their next query.
  parsed_bytes_ += bytes;
  if (parsed_bytes_ > kMostParsedBytes) {
    parsed_.clear();
    parsed_bytes_ = bytes;
  }
  return parsed_[{id, setting}] = file;
}

AlgorithmStore::Verdicts& AlgorithmStore::VerdictsOf(const std::string& id) {
  Verdicts& verdicts = verdicts_[id];
  std::error_code none;
  if (!durable() ||
      fs::file_size(VerdictsPathOf(id), none) == verdicts.bytes_read || none) {
    return verdicts;
  }
  const std::string text =
      ReadFile(VerdictsPathOf(id), kMostVerdictBytes).value_or("");
  verdicts.bytes_read = std::ssize(text);
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string key;
    std::string end;
    FileVerdict verdict;
    unsigned kind = 0;
    // A line that a crash cut short lacks its full stop.
    if (words >> key >> verdict.holds >> verdict.starts >> kind >>
            verdict.claimed >> end &&
        end == "." &&
        kind <= static_cast<unsigned>(StartSet::Kind::kAperiodicTowerFree)) {
      verdict.kind = static_cast<StartSet::Kind>(kind);
      verdicts.by_key[key] = verdict;
    }
  }
  return verdicts;
}

void AlgorithmStore::Record(const std::string& id, const Problem& problem,
                            const FileVerdict& verdict) {
  const std::string key = VerdictKey(problem);
  const std::scoped_lock lock(mutex_);
  Verdicts& verdicts = VerdictsOf(id);
  if (verdicts.by_key.size() >= kMostVerdictsOfAFile ||
      !verdicts.by_key.emplace(key, verdict).second || !durable()) {
    return;
  }
  const std::string line =
      absl::StrCat("\n", key, " ", verdict.holds, " ", verdict.starts, " ",
                   static_cast<int>(verdict.kind), " ", verdict.claimed, " .");
  std::error_code ignored;
  fs::create_directories(folder_, ignored);
  const fs::path path = VerdictsPathOf(id);
  const Descriptor file(
      open(path.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666));
  if (file.is_open() && WriteAll(file.get(), line)) {
    verdicts.bytes_read += std::ssize(line);
  } else {
    spdlog::warn("a verdict is not stored: {}",
                 std::string(FileError("write", path).message()));
  }
}

std::optional<FileVerdict> AlgorithmStore::VerdictOn(const std::string& id,
                                                     const Problem& problem) {
  const std::string key = VerdictKey(problem);
  const std::scoped_lock lock(mutex_);
  const auto* known = &verdicts_[id].by_key;
  if (!known->contains(key)) known = &VerdictsOf(id).by_key;
  const auto found = known->find(key);
  if (found == known->end()) return std::nullopt;
  return found->second;
}

std::map<std::string, int64_t> AlgorithmStore::List() const {
  std::map<std::string, int64_t> files;
  std::error_code error;
  for (fs::directory_iterator entry(folder_, error), end; entry != end;
       entry.increment(error)) {
    const auto bytes = static_cast<int64_t>(entry->file_size(error));
    const std::string name = entry->path().filename();
    if (!error && IsId(name)) files[name] = bytes;
  }
  const std::scoped_lock lock(mutex_);
  for (const auto& [id, content] : held_) files[id] = std::ssize(content);
  return files;
}

absl::StatusOr<bool> AlgorithmStore::Remove(const std::string& id) {
  if (!IsId(id))
    return BadInput(Quoted(id), " is not the id of an uploaded file");
  bool removed = false;
  if (durable()) {
    removed = unlink(PathOf(id).c_str()) == 0;
    if (!removed && errno != ENOENT) return FileError("remove", PathOf(id));
    unlink(VerdictsPathOf(id).c_str());
  }
  const std::scoped_lock lock(mutex_);
  verdicts_.erase(id);
  std::erase_if(parsed_,
                [&](const auto& each) { return each.first.first == id; });
  return held_.erase(id) > 0 || removed;
}

}  // namespace ringsynth
