// The files of `ringsynth export` and of ExportFile. Promela is not among them:
// it takes an algorithm, and has a call of its own.
#pragma once

#include "absl/types/span.h"
#include "common/exports/source.h"

namespace ringsynth::exports {

enum class Content {
  kTable,     // Each row has its outlook.
  kProgram,   // It takes /* comments */.
  kRules,     // It takes # comments.
  kArena,     // Unsolved, so there is no strategy.
  kEvidence,  // That there is no strategy.
};

struct Format {
  bool has_strategy() const {
    return content != Content::kArena && content != Content::kEvidence;
  }

  absl::string_view name;
  Content content;
  absl::Status (*write)(const Job& job);
};

// The error lists the names.
absl::StatusOr<Format> FormatNamed(absl::string_view name);

// The comment that heads the file of a partial strategy, if it takes one.
std::string Caveat(const Finality& finality, Content content);

// Writes the whole file.
absl::StatusOr<Finality> Export(const Format& format, const Job& job);

}  // namespace ringsynth::exports
