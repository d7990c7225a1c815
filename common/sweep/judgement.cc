#include "common/sweep/judgement.h"

#include <algorithm>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "common/base/text.h"

namespace ringsynth::sweep {
namespace {

// In the paper's model, the summary has a row for each listed start.
Judgement OfListedStarts(const v1::Summary& summary) {
  const auto with = [&](v1::Outlook outlook) {
    return std::ranges::count(summary.starts(), outlook,
                              &v1::StrategyRow::outlook);
  };
  const int listed = summary.starts_size();
  if (with(v1::OUTLOOK_GATHERS) == listed)
    return {Answer::kPossible, Judgement::Share{listed, listed, true}};
  if (with(v1::OUTLOOK_IMPOSSIBLE) > 0) return {Answer::kImpossible};
  return Judgement::Undecided("the strategy leaves a start undecided");
}

Judgement::Share ShareIn(const v1::Summary& summary) {
  const v1::Coverage& coverage = summary.coverage();
  if (summary.has_rules() || summary.problem().has_starts())
    return {coverage.served_starts(), coverage.starts(), coverage.largest()};
  // Of all classes, not of those that SSYNC wins, or ASYNC would seem to do
  // better than SSYNC.
  return {summary.winning_classes(), summary.classes(),
          !summary.has_coverage() || coverage.largest()};
}

Judgement Judge(const v1::Summary& summary) {
  const v1::Coverage& coverage = summary.coverage();
  if (coverage.impossible()) return {Answer::kImpossible};
  if (!summary.has_coverage() && !summary.starts().empty())
    return OfListedStarts(summary);
  if (summary.table_free()) {
    return Judgement::Undecided(
        "the table-free strategy counts no classes; --method search does");
  }
  const Judgement::Share share = ShareIn(summary);
  if (share.served > 0 && summary.problem().any_start())
    return {Answer::kPossible};
  if (share.served > 0 && share.served == share.starts)
    return {Answer::kPossible,
            Judgement::Share{share.served, share.starts, true}};
  if (coverage.undecided_reason().empty()) return {Answer::kSomeStarts, share};
  return Judgement::Undecided(absl::StrCat(
      "cut short",
      share.served == 0 ? ""
                        : absl::StrCat(" with ", share.served, " of ",
                                       share.starts, " starts served"),
      ": ", coverage.undecided_reason()));
}

}  // namespace

absl::string_view Name(Answer answer) {
  switch (answer) {
    case Answer::kPossible:
      return "possible";
    case Answer::kSomeStarts:
      return "some-starts";
    case Answer::kImpossible:
      return "impossible";
    case Answer::kNoStart:
      return "no-start";
    case Answer::kUndecided:
      break;
  }
  return "undecided";
}

Judgement Judgement::Of(const v1::Summary& summary) {
  Judgement judgement = Judge(summary);
  if (judgement.answer != Answer::kImpossible)
    judgement.strategy_id = Printable(summary.strategy_id());
  judgement.cached = summary.cached();
  return judgement;
}

Judgement Judgement::Of(const absl::Status& refusal) {
  // Only the server knows which starts are gatherable, or have work to do.
  if (absl::IsInvalidArgument(refusal) &&
      absl::StrContains(refusal.message(), "the set of starts") &&
      absl::StrContains(refusal.message(), " is empty")) {
    return {Answer::kNoStart};
  }
  return Undecided(
      absl::StrCat(absl::IsUnavailable(refusal) ? "lost: " : "refused: ",
                   refusal.message()));
}

Judgement Judgement::Undecided(absl::string_view reason) {
  return {.reason = Printable(reason)};
}

Judgement Judgement::NotCached() {
  return Undecided("not in the cache: never asked, killed, or left undecided");
}

std::string Judgement::Mark() const {
  switch (answer) {
    case Answer::kPossible:
      return "yes";
    case Answer::kImpossible:
      return "no";
    case Answer::kNoStart:
      return "-";
    case Answer::kSomeStarts: {
      const auto [served, starts, largest] = share.value_or(Share());
      return absl::StrCat(served, largest ? "/" : "+/", starts);
    }
    case Answer::kUndecided:
      break;
  }
  return "?";
}

}  // namespace ringsynth::sweep
