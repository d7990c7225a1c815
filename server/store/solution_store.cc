#include "server/store/solution_store.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <random>

#include "absl/strings/strip.h"
#include "absl/time/clock.h"
#include "common/base/host.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "server/engines/solution_file.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

namespace fs = std::filesystem;

constexpr char kExtension[] = ".arena";
constexpr char kDamagedExtension[] = ".arena-damaged";
constexpr char kCutExtension[] = ".cut";
// A file is written under such a name, which its writer keeps locked.
constexpr absl::string_view kDraftPrefix = "ringsynth.draft-";
// The folder is looked over once this part of it has been written anew, and as
// much is freed if it is full. So a save pays for only so many files' look.
constexpr int kPartsOfTheFolder = 20;

Descriptor OpenToRead(const fs::path& path) {
  return Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
}

absl::StatusOr<SolutionPtr> ReadSolution(int fd, const fs::path& path,
                                         int64_t most_bytes) {
  struct stat about{};
  if (fstat(fd, &about) != 0) return FileError("read", path);
  if (about.st_size > most_bytes)
    return OverLimit("it is larger than ", FormatBytes(most_bytes));
  // A mapping would kill the server if the file were cut, or on NFS removed.
  const auto copy = std::make_shared<std::string>(about.st_size, '\0');
  for (size_t done = 0; done < copy->size();) {
    const ssize_t got = read(fd, copy->data() + done, copy->size() - done);
    if (got < 0 && errno != EINTR) return FileError("read", path);
    if (got == 0) copy->resize(done);
    if (got > 0) done += got;
  }
  return Decode(*copy, copy);
}

absl::StatusOr<SolutionKey> PeekAt(const fs::path& path) {
  const Descriptor file = OpenToRead(path);
  return KeyInFile([&](size_t size) -> absl::StatusOr<std::string> {
    std::string bytes(size, '\0');
    const ssize_t got = pread(file.get(), bytes.data(), size, 0);
    if (got < 0) return FileError("read", path);
    bytes.resize(got);
    return bytes;
  });
}

bool IsNewer(const fs::path& path) {
  return absl::IsFailedPrecondition(PeekAt(path).status());
}

struct StoredFile {
  // The folder may hold other people's files, and those of newer versions.
  bool IsOurs() const {
    return path.extension() == kDamagedExtension || PeekAt(path).ok();
  }

  fs::path path;
  int64_t bytes;
  absl::Time used;
};

bool IsDraft(absl::string_view name) {
  return absl::ConsumePrefix(&name, kDraftPrefix) &&
         name.find_first_not_of("0123456789-") == absl::string_view::npos;
}

// Where there are no locks, this may hit a live writer, who then tries again.
void RemoveIfAbandoned(const fs::path& draft) {
  const Descriptor file = OpenToRead(draft);
  if (file.is_open() &&
      (flock(file.get(), LOCK_SH | LOCK_NB) == 0 || errno != EWOULDBLOCK))
    unlink(draft.c_str());
}

// It opens none of them. Files may vanish meanwhile.
std::vector<StoredFile> LookOver(const fs::path& folder) {
  std::vector<StoredFile> files;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end;
       entry.increment(error)) {
    const fs::path& path = entry->path();
    const fs::path extension = path.extension();
    if (IsDraft(path.filename().native())) {
      RemoveIfAbandoned(path);
    } else if (struct stat about{};
               (extension == kExtension || extension == kDamagedExtension) &&
               stat(path.c_str(), &about) == 0) {
      files.push_back(
          {path, about.st_size, absl::TimeFromTimespec(about.st_mtim)});
    }
  }
  return files;
}

// A file in the making, which goes unless it is given its name.
class Draft {
 public:
  explicit Draft(const fs::path& folder) {
    std::error_code ignored;  // The open below says what is wrong.
    fs::create_directories(folder, ignored);
    std::random_device random;
    path_ = folder / absl::StrCat(kDraftPrefix, random(), "-", random());
    file_ = Descriptor(
        open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (file_.is_open()) flock(file_.get(), LOCK_EX | LOCK_NB);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { unlink(path_.c_str()); }

  bool is_open() const { return file_.is_open(); }
  bool Become(const fs::path& path, absl::string_view bytes) const {
    return is_open() && WriteAll(file_.get(), bytes) &&
           fsync(file_.get()) == 0 &&
           rename(path_.c_str(), path.c_str()) == 0 &&
           fsync(OpenToRead(path.parent_path()).get()) == 0;
  }

 private:
  fs::path path_;
  Descriptor file_;
};

}  // namespace

SolutionStore::SolutionStore(fs::path folder, int64_t budget_bytes)
    : folder_(std::move(folder)),
      budget_bytes_(budget_bytes),
      most_bytes_to_read_(UsableMemory() / 2) {
  if (const absl::Status status = CheckWritable(); !status.ok())
    spdlog::warn("solutions may not be stored: {}",
                 std::string(status.message()));
  MakeRoom(0);
}

absl::Status SolutionStore::CheckWritable() const {
  const Draft draft(folder_);
  return draft.is_open() ? absl::OkStatus() : FileError("write in", folder_);
}

absl::Status SolutionStore::Ensure(const Solution& solution) {
  const absl::StatusOr<SolutionKey> stored = PeekAt(PathOf(solution.key()));
  return stored.ok() && *stored == solution.key() ? absl::OkStatus()
                                                  : Publish(solution);
}

SolutionPtr SolutionStore::Load(const SolutionKey& key) {
  const fs::path path = PathOf(key);
  const Descriptor file = OpenToRead(path);
  if (!file.is_open() && (errno == ENOENT || errno == ENOTDIR)) {
    return nullptr;
  }
  absl::StatusOr<SolutionPtr> solution =
      file.is_open() ? ReadSolution(file.get(), path, most_bytes_to_read_)
                     : FileError("open", path);
  if (solution.ok() && (*solution)->key() != key) {
    solution = absl::DataLossError("it holds " + (*solution)->key().Text());
  }
  if (solution.ok()) {
    MarkUsed(key);
    return *std::move(solution);
  }
  const std::string reason(solution.status().message());
  if (absl::IsDataLoss(solution.status())) {
    ++counts_.damaged_files;
    spdlog::warn("setting aside damaged {}: {}", path.native(), reason);
    SetAside(path, file.get());
  } else {
    spdlog::warn("leaving {} alone: {}", path.native(), reason);
  }
  return nullptr;
}

void SolutionStore::Save(const Solution& solution) {
  if (const absl::Status status = Publish(solution); !status.ok()) {
    ++counts_.failed_writes;
    spdlog::warn("{} is not stored: {}", solution.key().Text(),
                 std::string(status.message()));
  }
}

void SolutionStore::MarkUsed(const SolutionKey& key) {
  const fs::path path = PathOf(key);
  if (!IsNewer(path)) utimensat(AT_FDCWD, path.c_str(), nullptr, 0);
}

void SolutionStore::MarkCut(const SolutionKey& key) {
  const fs::path path = CutPathOf(key);
  if (!Descriptor(open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666))
           .is_open()) {
    ++counts_.failed_writes;
    spdlog::warn("{}", std::string(FileError("create", path).message()));
  }
}

bool SolutionStore::WasCut(const SolutionKey& key) const {
  return access(CutPathOf(key).c_str(), F_OK) == 0;
}

absl::StatusOr<bool> SolutionStore::Remove(const SolutionKey& key) {
  const bool was_cut = unlink(CutPathOf(key).c_str()) == 0;
  const fs::path path = PathOf(key);
  if (access(path.c_str(), F_OK) != 0) return was_cut;
  if (IsNewer(path)) return false;
  if (unlink(path.c_str()) == 0) return true;
  if (errno == ENOENT) return false;
  return FileError("remove", path);
}

std::vector<SolutionStore::Entry> SolutionStore::List() const {
  std::vector<Entry> entries;
  for (const StoredFile& file : LookOver(folder_)) {
    const absl::StatusOr<SolutionKey> key = PeekAt(file.path);
    if (key.ok() && PathOf(*key) == file.path) {
      entries.push_back({*key, file.bytes});
    }
  }
  return entries;
}

fs::path SolutionStore::PathOf(const SolutionKey& key) const {
  return folder_ / (FileStem(key) + kExtension);
}

fs::path SolutionStore::CutPathOf(const SolutionKey& key) const {
  return folder_ / (FileStem(key) + kCutExtension);
}

absl::Status SolutionStore::Publish(const Solution& solution) {
  const std::string bytes = solution.Encode();
  if (std::ssize(bytes) > budget_bytes_) {
    return OverLimit("it takes ", FormatBytes(std::ssize(bytes)),
                     "; the disk budget is ", FormatBytes(budget_bytes_));
  }
  const fs::path path = PathOf(solution.key());
  if (IsNewer(path)) {
    return absl::AlreadyExistsError("a newer version's file has its name");
  }
  MakeRoom(std::ssize(bytes));

  for (int tries = 1;; ++tries) {
    const Draft draft(folder_);
    if (draft.Become(path, bytes)) return absl::OkStatus();
    if (errno != ENOENT || tries == 5) return FileError("write", path);
  }
}

void SolutionStore::MakeRoom(int64_t bytes) {
  const std::scoped_lock lock(mutex_);
  --saves_until_look_;
  bytes_until_look_ -= bytes;
  if (saves_until_look_ >= 0 && bytes_until_look_ >= 0) return;
  std::vector<StoredFile> files = LookOver(folder_);
  const auto total = [&] {
    return std::transform_reduce(files.begin(), files.end(), bytes, std::plus(),
                                 std::mem_fn(&StoredFile::bytes));
  };
  if (total() > budget_bytes_)
    std::erase_if(files, std::not_fn(&StoredFile::IsOurs));
  int64_t used = total();
  saves_until_look_ = std::ssize(files) / kPartsOfTheFolder;
  if (used > budget_bytes_) {
    std::ranges::sort(files, std::less(), &StoredFile::used);
    int64_t spare = saves_until_look_;
    for (const StoredFile& file : files) {
      if (used <= budget_bytes_ &&
          (--spare < 0 ||
           budget_bytes_ - used >= budget_bytes_ / kPartsOfTheFolder)) {
        break;
      }
      used -= file.bytes;
      counts_.fresh_files_removed += absl::Now() - file.used < absl::Hours(1);
      if (unlink(file.path.c_str()) == 0)
        spdlog::info("removed {} to keep the disk budget", file.path.native());
    }
  }
  bytes_until_look_ =
      std::min(budget_bytes_ - used, budget_bytes_ / kPartsOfTheFolder);
}

void SolutionStore::SetAside(const fs::path& path, int opened) {
  // Another process may have put a good file there since.
  struct stat bad{};
  struct stat now{};
  if (fstat(opened, &bad) == 0 && stat(path.c_str(), &now) == 0 &&
      bad.st_ino == now.st_ino) {
    std::error_code ignored;
    fs::rename(path, fs::path(path).replace_extension(kDamagedExtension),
               ignored);
  }
}

}  // namespace ringsynth
