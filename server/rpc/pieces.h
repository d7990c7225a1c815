#pragma once

#include <string>

#include "common/base/text.h"
#include "server/rpc/call.h"

namespace ringsynth {

// Sends a text in messages of a fair size, each with whole characters.
template <typename Piece>
class Pieces {
 public:
  explicit Pieces(Writer<Piece> write) : write_(write) {}

  // Its other fields go out with the next piece, and with no later one.
  Piece& next() { return next_; }

  absl::Status Append(absl::string_view text) {
    while (next_.text().size() + text.size() > kBytesInAPiece) {
      const absl::string_view part =
          FirstBytes(text, kBytesInAPiece - next_.text().size());
      next_.mutable_text()->append(part.data(), part.size());
      text.remove_prefix(part.size());
      if (const absl::Status sent = Flush(); !sent.ok()) return sent;
    }
    next_.mutable_text()->append(text.data(), text.size());
    return absl::OkStatus();
  }

  absl::Status Flush() {
    if (!write_(next_)) return absl::CancelledError("cancelled");
    next_.Clear();
    return absl::OkStatus();
  }

  // The rest of the text.
  absl::Status End(absl::string_view text) {
    const absl::Status sent = Append(text);
    return sent.ok() ? Flush() : sent;
  }

 private:
  static constexpr size_t kBytesInAPiece = 1 << 18;

  const Writer<Piece> write_;
  Piece next_;
};

}  // namespace ringsynth
