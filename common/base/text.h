// Users' text on its way in, and on its way into messages.
#pragma once

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"
#include "absl/types/span.h"

namespace ringsynth {

// Escapes control characters and broken UTF-8, so that the text cannot forge a
// log line or drive a terminal.
std::string Printable(absl::string_view text);

// Printable, in quotes, and cut short if it is long.
std::string Quoted(absl::string_view text);

// As much of UTF-8 text as fits, with no character cut in two.
absl::string_view FirstBytes(absl::string_view text, size_t most);

// Turns the minus signs and spaces of typeset text into ASCII ones.
std::string PlainSigns(absl::string_view text);

// A decimal integer from `least` to `most`.
absl::StatusOr<int64_t> ParseInteger(absl::string_view text, int64_t least,
                                     int64_t most);

// "; did you mean verify?", to end a message with, if `typed` is a slip or two
// from one of `names` or starts it. Otherwise "". Case does not count.
std::string DidYouMean(absl::string_view typed,
                       absl::Span<const absl::string_view> names);

}  // namespace ringsynth
