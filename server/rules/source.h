// A user's file as text, and errors that point into it.
#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"

namespace ringsynth::rules {

class Source {
 public:
  // Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and
  // takes any other text for Windows-1252. `name` is for messages only.
  static absl::StatusOr<Source> Decode(absl::string_view name,
                                       std::string bytes);

  // Printable.
  const std::string& name() const { return name_; }
  // UTF-8 with no byte-order mark, in which only '\n' ends a line.
  absl::string_view text() const { return text_; }

  // Where a piece of text() starts.
  size_t OffsetOf(absl::string_view piece) const {
    return piece.data() - text_.data();
  }

  // Visits the lines, numbered from 1, until one visit fails.
  absl::Status ForEachLine(
      absl::FunctionRef<absl::Status(absl::string_view, int)> visit) const;

  // Bad input: "name:line:column: message", then the line and a caret.
  template <typename... Pieces>
  absl::Status ErrorAt(size_t offset, const Pieces&... message) const {
    return Pointing(offset, absl::StrCat(message...));
  }

 private:
  Source(std::string name, std::string text)
      : name_(std::move(name)), text_(std::move(text)) {}

  absl::Status Pointing(size_t offset, absl::string_view message) const;

  std::string name_;
  std::string text_;
};

// The first `count` characters of UTF-8 text.
absl::string_view FirstCharacters(absl::string_view text, size_t count);

size_t CountCharacters(absl::string_view text);

// Without the spaces at its ends, typeset ones included.
absl::string_view Trimmed(absl::string_view text);

}  // namespace ringsynth::rules
