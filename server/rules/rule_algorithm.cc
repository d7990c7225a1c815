#include "server/rules/rule_algorithm.h"

#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/observation_text.h"
#include "common/model/tuple.h"

namespace ringsynth::rules {

RuleAlgorithm::RuleAlgorithm(const RuleSet& set, Ring ring,
                             std::shared_ptr<const Matcher> matcher)
    : set_(set),
      ring_(ring),
      matcher_(matcher ? std::move(matcher) : std::make_shared<Matcher>(set)) {
  RINGSYNTH_CHECK(set.header.robots == ring.robots || set.header.robots == 0);
}

absl::StatusOr<Ruling> RuleAlgorithm::Decide(const Observation& seen) const {
  const auto ruling = [&](int rule, Move move) {
    return Ruling{{move, set_.rules[rule].light.value_or(seen.light)}, rule};
  };
  const std::optional<int> as_given =
      matcher_->First(ring_, seen, rule_count());
  if (set_.header.model.sensor.chirality) {
    return as_given ? ruling(*as_given, set_.rules[*as_given].move)
                    : Ruling::Idle(seen);
  }
  const Observation reversed = seen.Mirrored();
  const bool disoriented = reversed == seen;
  const std::optional<int> other_way =
      disoriented ? as_given
                  : matcher_->First(ring_, reversed,
                                    as_given ? *as_given + 1 : rule_count());
  if (!as_given && !other_way) return Ruling::Idle(seen);
  const int rule = other_way ? *other_way : *as_given;
  const Move move = set_.rules[rule].move;
  if (move == Move::kStay) return ruling(rule, move);
  if (disoriented) return ruling(rule, Move::kEither);
  if (move == Move::kEither || as_given == other_way)
    return Unclear(rule, as_given == rule ? seen : reversed);
  return ruling(rule, other_way ? Mirrored(move) : move);
}

absl::Status RuleAlgorithm::Unclear(int rule, const Observation& seen) const {
  const Rule& culprit = set_.rules[rule];
  const bool either = culprit.move == Move::kEither;
  const std::string message = absl::StrCat(
      culprit.label.empty() && set_.source ? "the rule on " : "the rule ",
      culprit.label.empty() ? Label(rule) : Quoted(culprit.label),
      either ? " says either in the view " : " matches the view ",
      culprit.nodes.empty()
          ? BriefTuple(seen.Gaps())
          : Quoted(FormatObservation(seen, set_.header.model)),
      " of n = ", ring_.nodes,
      either ? ", which is not disoriented; say forward or backward"
             : " in both readings, so it names no direction; add a guard or a "
               "node that only one reading passes");
  return set_.source ? set_.source->ErrorAt(culprit.offset, message)
                     : BadInput(message);
}

}  // namespace ringsynth::rules
