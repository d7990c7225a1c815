#pragma once

#include <filesystem>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace ringsynth {

// Owns a file descriptor, or a failed open's -1.
class Descriptor {
 public:
  explicit Descriptor(int fd = -1) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor();

  bool is_open() const { return fd_ >= 0; }
  int get() const { return fd_; }

 private:
  int fd_;
};

// "cannot <action> <path>: <errno's reason>", with the given code.
absl::Status FileError(absl::string_view action,
                       const std::filesystem::path& path,
                       absl::StatusCode code = absl::StatusCode::kUnavailable);

// False, with errno set, unless every byte was written.
bool WriteAll(int fd, absl::string_view bytes);

// The rest of an open file. `name` is for the error, which is INVALID_ARGUMENT.
absl::StatusOr<std::string> ReadAll(int fd, const std::filesystem::path& name,
                                    int64_t most_bytes);

absl::StatusOr<std::string> ReadFile(const std::filesystem::path& path,
                                     int64_t most_bytes);

}  // namespace ringsynth
