#include "server/store/solution_store.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <thread>

#include "absl/cleanup/cleanup.h"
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
// One name for every writer, so that crashes leave one stray file at most.
constexpr char kIncoming[] = "ringsynth.incoming";
constexpr char kLock[] = "ringsynth.lock";

// A copy this small costs no more than a mapping, and is safe from someone who
// overwrites the file in place.
constexpr int64_t kMostBytesToCopy = 1 << 20;

Descriptor OpenToRead(const fs::path& path) {
  return Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
}

absl::StatusOr<SolutionPtr> ReadSolution(int fd, const fs::path& path) {
  struct stat about{};
  if (fstat(fd, &about) != 0) return FileError("read", path);
  if (about.st_size <= kMostBytesToCopy) {
    ASSIGN_OR_RETURN(std::string content, ReadAll(fd, path, kMostBytesToCopy));
    const auto copy = std::make_shared<std::string>(std::move(content));
    return Decode(*copy, copy);
  }
  const size_t size = about.st_size;
  void* start = mmap(nullptr, size, PROT_READ, MAP_SHARED, fd, 0);
  if (start == MAP_FAILED) return FileError("map", path);
  return Decode({static_cast<const char*>(start), size},
                std::shared_ptr<void>(
                    start, [size](void* mapping) { munmap(mapping, size); }));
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
  fs::path path;
  int64_t bytes;
  fs::file_time_type used;
};

// Files may vanish meanwhile, and the folder may hold other people's.
std::vector<StoredFile> OurFiles(const fs::path& folder) {
  std::vector<StoredFile> files;
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end;
       entry.increment(error)) {
    const fs::path& path = entry->path();
    if (path.extension() != kDamagedExtension &&
        (path.extension() != kExtension || !PeekAt(path).ok())) {
      continue;
    }
    const auto bytes = static_cast<int64_t>(entry->file_size(error));
    if (!error) files.push_back({path, bytes, entry->last_write_time(error)});
  }
  return files;
}

}  // namespace

SolutionStore::SolutionStore(fs::path folder, int64_t budget_bytes)
    : folder_(std::move(folder)), budget_bytes_(budget_bytes) {
  if (const auto lock = Lock(); lock.ok()) {
    unlink((folder_ / kIncoming).c_str());
    MakeRoom(0);
  } else {
    spdlog::warn("solutions may not be stored: {}", lock.status().ToString());
  }
}

SolutionPtr SolutionStore::Load(const SolutionKey& key) {
  const fs::path path = PathOf(key);
  const Descriptor file = OpenToRead(path);
  if (!file.is_open() && (errno == ENOENT || errno == ENOTDIR)) {
    return nullptr;
  }
  absl::StatusOr<SolutionPtr> solution =
      file.is_open() ? ReadSolution(file.get(), path) : FileError("open", path);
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
  ASSIGN_OR_RETURN(const Descriptor lock, Lock());
  if (IsNewer(path)) return false;
  if (unlink(path.c_str()) == 0) return true;
  if (errno == ENOENT) return false;
  return FileError("remove", path);
}

std::vector<SolutionStore::Entry> SolutionStore::List() const {
  std::vector<Entry> entries;
  for (const StoredFile& file : OurFiles(folder_)) {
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

absl::StatusOr<Descriptor> SolutionStore::Lock() const {
  std::error_code ignored;  // The open below says what is wrong.
  fs::create_directories(folder_, ignored);
  const fs::path path = folder_ / kLock;
  Descriptor lock(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  // Another user's lock file serves as well, except over NFS.
  if (!lock.is_open() && errno == EACCES && access(path.c_str(), F_OK) == 0) {
    lock = OpenToRead(path);
  }
  if (!lock.is_open()) return FileError("create", path);
  // A holder that is frozen must not hold up answers for long.
  for (int tries = 0; flock(lock.get(), LOCK_EX | LOCK_NB) != 0; ++tries) {
    if (errno != EWOULDBLOCK || tries == 1500) return FileError("lock", path);
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return lock;
}

absl::Status SolutionStore::Publish(const Solution& solution) {
  const std::string bytes = solution.Encode();
  if (std::ssize(bytes) > budget_bytes_) {
    return OverLimit("it takes ", FormatBytes(std::ssize(bytes)),
                     "; the disk budget is ", FormatBytes(budget_bytes_));
  }
  ASSIGN_OR_RETURN(const Descriptor lock, Lock());
  const fs::path path = PathOf(solution.key());
  if (IsNewer(path)) {
    return absl::AlreadyExistsError("a newer version's file has its name");
  }
  MakeRoom(std::ssize(bytes));

  const fs::path incoming = folder_ / kIncoming;
  unlink(incoming.c_str());
  const absl::Cleanup tidy = [&] { unlink(incoming.c_str()); };
  const Descriptor file(
      open(incoming.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!file.is_open() || !WriteAll(file.get(), bytes) ||
      fsync(file.get()) != 0 || rename(incoming.c_str(), path.c_str()) != 0 ||
      fsync(OpenToRead(folder_).get()) != 0) {
    return FileError("write", path);
  }
  return absl::OkStatus();
}

void SolutionStore::MakeRoom(int64_t bytes) {
  std::vector<StoredFile> files = OurFiles(folder_);
  std::ranges::sort(files, std::greater(), &StoredFile::used);
  for (const StoredFile& file : files) {
    bytes += file.bytes;
    if (bytes > budget_bytes_ && unlink(file.path.c_str()) == 0) {
      spdlog::info("removed {} to keep the disk budget", file.path.native());
    }
  }
}

void SolutionStore::SetAside(const fs::path& path, int opened) {
  const absl::StatusOr<Descriptor> lock = Lock();
  // Another process may have put a good file there since.
  struct stat bad{};
  struct stat now{};
  if (lock.ok() && fstat(opened, &bad) == 0 && stat(path.c_str(), &now) == 0 &&
      bad.st_ino == now.st_ino) {
    std::error_code ignored;
    fs::rename(path, fs::path(path).replace_extension(kDamagedExtension),
               ignored);
  }
}

}  // namespace ringsynth
