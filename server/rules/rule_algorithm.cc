#include "server/rules/rule_algorithm.h"

#include <bit>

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
  if (!set_.header.on_ring()) return InLattice(seen);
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

absl::StatusOr<Ruling> RuleAlgorithm::InLattice(const Observation& seen) const {
  const RuleSet::Header& header = set_.header;
  // The turns in which the first matching rule does so.
  int rule = rule_count();
  absl::InlinedVector<std::pair<int, Observation>, kTurns> matches;
  for (const int turn : header.patch().Turns(header.model.sensor.chirality)) {
    Observation turned = seen.Turned(turn);
    const auto first =
        matcher_->First(ring_, turned, std::min(rule + 1, rule_count()));
    if (!first) continue;
    if (*first < rule) matches.clear();
    rule = *first;
    matches.emplace_back(turn, std::move(turned));
  }
  if (matches.empty()) return Ruling::Idle(seen);
  const Rule& said = set_.rules[rule];
  const Colour light = said.light.value_or(seen.light);
  if (said.move == Move::kStay) return Ruling{{Move::kStay, light}, rule};

  const Observation& reading = matches[0].second;
  const int port = PortOf(said.move == Move::kEither ? Move::kEast : said.move);
  PortSet all = 0;
  PortSet alike = 0;
  for (const auto& [turn, turned] : matches) {
    int own = 0;
    while (TurnedPort(own, turn) != port) ++own;
    all |= OnlyPort(own);
    if (turned == reading) alike |= OnlyPort(own);
  }
  const auto blame = [&](absl::string_view verb, absl::string_view rest) {
    Model model = header.model;
    model.graph = Graph::Lattice(header.graphs.kind, 3, 3).value();
    return Blame(rule, verb, Quoted(FormatObservation(reading, model)), rest);
  };
  if (reading.WallAt(Offset::Through(port)))
    return blame("sends the robot into a wall in",
                 "; change the move, or the node that it goes to: \"not x\" is "
                 "anything but a wall");
  if (said.move == Move::kEither && std::has_single_bit(alike))
    return blame("says either in",
                 ", which is not disoriented; say left or right");
  if (all != alike) {
    return blame("matches",
                 " in several readings, so it names no direction; add a node "
                 "that only one reading passes");
  }
  return Ruling{{MoveThrough(std::countr_zero(all)), light}, rule};
}

absl::Status RuleAlgorithm::Unclear(int rule, const Observation& seen) const {
  const Rule& culprit = set_.rules[rule];
  const bool either = culprit.move == Move::kEither;
  return Blame(
      rule, either ? "says either in" : "matches",
      culprit.nodes.empty()
          ? BriefTuple(seen.Gaps())
          : Quoted(FormatObservation(seen, set_.header.model)),
      absl::StrCat(
          " of n = ", ring_.nodes,
          either
              ? ", which is not disoriented; say forward or backward"
              : " in both readings, so it names no direction; add a guard or a "
                "node that only one reading passes"));
}

absl::Status RuleAlgorithm::Blame(int rule, absl::string_view verb,
                                  absl::string_view view,
                                  absl::string_view rest) const {
  const Rule& culprit = set_.rules[rule];
  const std::string message = absl::StrCat(
      culprit.label.empty() && set_.source ? "the rule on " : "the rule ",
      culprit.label.empty() ? Label(rule) : Quoted(culprit.label), " ", verb,
      " the view ", view, rest);
  return set_.source ? set_.source->ErrorAt(culprit.offset, message)
                     : BadInput(message);
}

}  // namespace ringsynth::rules
