#include "server/rules/rule_algorithm.h"

#include "common/base/status.h"
#include "common/base/text.h"
#include "common/ring/tuple.h"

namespace ringsynth::rules {

RuleAlgorithm::RuleAlgorithm(const RuleSet& set, Ring ring)
    : set_(set), ring_(ring) {
  RINGSYNTH_CHECK(set.header.robots == ring.robots);
}

absl::StatusOr<Ruling> RuleAlgorithm::Decide(const Observation& seen) const {
  const ViewGaps view = seen.Gaps();
  const ViewGaps reversed(view.rbegin(), view.rend());
  for (int i = 0; i < set_.rules.size(); ++i) {
    const Rule& rule = set_.rules[i];
    const bool as_given = rule.Matches(ring_, view);
    const bool other_way = rule.Matches(ring_, reversed);
    if (!as_given && !other_way) continue;
    if (rule.move == Move::kStay) return Ruling{{Move::kStay}, i};
    if (view == reversed) return Ruling{{Move::kEither}, i};
    if (rule.move == Move::kEither || (as_given && other_way)) {
      return Unclear(i, as_given ? view : reversed);
    }
    return Ruling{{as_given ? rule.move : Mirrored(rule.move)}, i};
  }
  return Ruling{};
}

absl::Status RuleAlgorithm::Unclear(int rule, const ViewGaps& view) const {
  const Rule& culprit = set_.rules[rule];
  const bool either = culprit.move == Move::kEither;
  const std::string message = absl::StrCat(
      culprit.label.empty() && set_.source ? "the rule on " : "the rule ",
      culprit.label.empty() ? Label(rule) : Quoted(culprit.label),
      either ? " says either in the view " : " matches the view ",
      BriefTuple(view), " of n = ", ring_.nodes,
      either ? ", which is not disoriented; say forward or backward"
             : " in both readings, so it names no direction; add a guard "
               "that only one reading passes");
  return set_.source ? set_.source->ErrorAt(culprit.offset, message)
                     : BadInput(message);
}

}  // namespace ringsynth::rules
