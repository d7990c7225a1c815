#pragma once

#include <string>
#include <utility>
#include <vector>

namespace ringsynth {

// While it lives, what this thread logs has these fields in a JSON log. Those
// with an empty value are left out. A text log has the message alone, so the
// message should say the same.
class LogFields {
 public:
  using Field = std::pair<const char*, std::string>;

  explicit LogFields(std::vector<Field> fields)
      : fields_(std::move(fields)), outer_(std::exchange(current_, this)) {}
  LogFields(const LogFields&) = delete;
  LogFields& operator=(const LogFields&) = delete;
  ~LogFields() { current_ = outer_; }

  static std::vector<Field> OfThisThread() {
    return current_ != nullptr ? current_->fields_ : std::vector<Field>();
  }

 private:
  static inline thread_local const LogFields* current_ = nullptr;

  const std::vector<Field> fields_;
  const LogFields* const outer_;
};

}  // namespace ringsynth
