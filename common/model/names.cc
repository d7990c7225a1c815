#include "common/model/names.h"

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/base/text.h"

namespace ringsynth {
namespace {

// Each in the order of its enum.
constexpr absl::string_view kMoves[] = {
    "stay", "forward", "backward", "either", "north", "east", "south", "west"};
constexpr absl::string_view kObjectives[] = {"moves", "rounds"};
constexpr absl::string_view kSchedulers[] = {"fsync", "ssync", "async",
                                             "sequential", "round-robin"};
constexpr absl::string_view kMultiplicities[] = {
    "strong", "weak", "local-strong", "local-weak", "none"};
constexpr absl::string_view kTasks[] = {"gather", "explore", "perpetual",
                                        "exclusive-perpetual"};
constexpr absl::string_view kSolvabilities[] = {
    "possible", "some-starts", "impossible", "no-start", "undecided"};
constexpr absl::string_view kSymmetries[] = {"rigid", "node-node", "node-edge",
                                             "edge-edge", "periodic"};

template <typename Enum>
absl::StatusOr<Enum> ParseEnum(absl::string_view text,
                               absl::Span<const absl::string_view> names) {
  ASSIGN_OR_RETURN(const int index, ParseName(text, names));
  return static_cast<Enum>(index);
}

}  // namespace

absl::string_view Name(Move move) { return kMoves[static_cast<int>(move)]; }

absl::string_view Name(Multiplicity multiplicity) {
  return kMultiplicities[static_cast<int>(multiplicity)];
}

absl::string_view Name(Task task) { return kTasks[static_cast<int>(task)]; }

absl::string_view Name(Objective objective) {
  return kObjectives[static_cast<int>(objective)];
}

absl::string_view Name(Scheduler scheduler) {
  return kSchedulers[static_cast<int>(scheduler)];
}

absl::string_view Name(Solvability solvability) {
  return kSolvabilities[static_cast<int>(solvability)];
}

absl::string_view Name(Symmetry symmetry) {
  return kSymmetries[static_cast<int>(symmetry)];
}

absl::StatusOr<Move> ParseMove(absl::string_view text) {
  return ParseEnum<Move>(
      text, absl::MakeConstSpan(kMoves, static_cast<int>(Move::kNorth)));
}

absl::StatusOr<Multiplicity> ParseMultiplicity(absl::string_view text) {
  return ParseEnum<Multiplicity>(text, kMultiplicities);
}

absl::StatusOr<Task> ParseTask(absl::string_view text) {
  return ParseEnum<Task>(text, kTasks);
}

absl::StatusOr<Objective> ParseObjective(absl::string_view text) {
  return ParseEnum<Objective>(text, kObjectives);
}

absl::StatusOr<Scheduler> ParseScheduler(absl::string_view text) {
  return ParseEnum<Scheduler>(text, kSchedulers);
}

absl::StatusOr<int> ParseName(absl::string_view text,
                              absl::Span<const absl::string_view> names) {
  for (int i = 0; i < names.size(); ++i) {
    if (absl::EqualsIgnoreCase(absl::StripAsciiWhitespace(text), names[i])) {
      return i;
    }
  }
  return BadInput(Quoted(text), " is not one of ", absl::StrJoin(names, ", "),
                  DidYouMean(text, names));
}

}  // namespace ringsynth
