// What each answer comes to. No client derives any of this.
#pragma once

#include "common/base/advice.h"
#include "ringsynth/v1/conclusion.pb.h"
#include "server/rpc/questions.h"
#include "server/serving/verified_rings.h"

namespace ringsynth {

constexpr v1::Outlook ToWire(Outlook outlook) {
  return static_cast<v1::Outlook>(static_cast<int>(outlook) + 1);
}

constexpr v1::Engine ToWire(Engine engine) {
  return static_cast<v1::Engine>(static_cast<int>(engine) + 1);
}

constexpr v1::Conclusion::Verdict ToWire(Solvability verdict) {
  return static_cast<v1::Conclusion::Verdict>(static_cast<int>(verdict) + 1);
}

// With no verdict and no scope yet.
v1::Conclusion ConclusionOf(const ServedStrategy& strategy);

// On the starts of the question.
v1::Conclusion OnStarts(const Problem& asked, const ServedStrategy& strategy,
                        Solvability verdict,
                        absl::Span<const Placement> blame = {});
// The same where no strategy has a part in it.
v1::Conclusion OnStarts(const Problem& asked, std::optional<Engine> engine,
                        Solvability verdict);

// On one start.
v1::Conclusion OnStart(const ServedStrategy& strategy, Outlook outlook,
                       const Configuration& start);
// On all runs from one start. `holds` is empty if that is not known.
v1::Conclusion OnRuns(const ServedStrategy& strategy,
                      std::optional<bool> holds);

v1::Advice ToWire(const Advice& advice);
// Adds the advice, and its sentence to the end of the text.
void Advise(const Advice& advice, v1::Conclusion& conclusion);
// For a conclusion whose text has the error's message.
void PutAdviceOf(const absl::Status& error, v1::Conclusion& conclusion);

// Makes it not final.
void PutLimit(absl::string_view limit, v1::Conclusion& conclusion);

// Whether the user's file is verified for the problem. One that the request
// holds is verified now, within small and fixed limits.
absl::StatusOr<v1::Conclusion> OnFile(Backend& backend, const Call& call,
                                      const Resolved& asked);

v1::Conclusion OnVerified(const VerifiedRings& verified);
// Empty if it is undecided.
std::optional<FileVerdict> FileVerdictOf(const VerifiedRings& verified);

// The lines that head an exported file, which has comments between `open` and
// `close`. Empty if there is nothing to warn of.
std::string Caveat(const v1::Conclusion& conclusion, absl::string_view open,
                   absl::string_view close);

}  // namespace ringsynth
