#include "server/rpc/notation.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "common/model/observation_text.h"

namespace ringsynth {
namespace {

using Notation = v1::PlayResponse::Notation;

Notation NotationOf(const Model& model) {
  if (model.sensor.short_sighted()) {
    return model.patch().in_plane ? v1::PlayResponse::NOTATION_PATCH
                                  : v1::PlayResponse::NOTATION_ROW;
  }
  if (!model.graph.is_ring()) return v1::PlayResponse::NOTATION_ROBOTS;
  const bool gaps_tell_all =
      model.colours == 1 && model.sensor.multiplicity == Multiplicity::kStrong;
  return gaps_tell_all ? v1::PlayResponse::NOTATION_GAPS
                       : v1::PlayResponse::NOTATION_NODES;
}

Notation NotationOf(const rules::Rule& rule) {
  if (rule.nodes.empty()) return v1::PlayResponse::NOTATION_GAPS;
  if (rule.pattern.empty()) return v1::PlayResponse::NOTATION_ROW;
  const bool any_robots = std::ranges::all_of(
      rule.nodes, [](const auto& node) { return node.options.empty(); });
  return any_robots ? v1::PlayResponse::NOTATION_NODE_GAPS
                    : v1::PlayResponse::NOTATION_NODES;
}

ViewGaps GapsBetweenNodes(const Observation& seen) {
  ViewGaps gaps;
  int last = 0;
  for (const Sighting& sighting : seen.sightings) {
    if (sighting.offset != last) gaps.push_back(sighting.offset - last - 1);
    last = sighting.offset;
  }
  gaps.push_back(seen.nodes - last - 1);
  return gaps;
}

std::string Written(const Observation& seen, Notation notation,
                    const Model& model) {
  const auto tuple = [](const ViewGaps& gaps) {
    return absl::StrCat("(", absl::StrJoin(gaps, ", "), ")");
  };
  if (notation == v1::PlayResponse::NOTATION_GAPS) return tuple(seen.Gaps());
  if (notation == v1::PlayResponse::NOTATION_NODE_GAPS)
    return tuple(GapsBetweenNodes(seen));
  return FormatObservation(seen, model);
}

}  // namespace

ViewWriter::ViewWriter(Ring ring, const Model& model, const rules::RuleSet* set)
    : ring_(ring), model_(model), set_(set), notation_(NotationOf(model)) {
  if (set == nullptr || set->rules.empty()) return;
  matcher_.emplace(*set);
  if (!model.graph.is_ring()) return;
  notation_ = NotationOf(set->rules[0]);
  // Of several notations in one file, only this one shows all that each needs.
  for (const rules::Rule& rule : set->rules) {
    if (NotationOf(rule) != notation_)
      notation_ = v1::PlayResponse::NOTATION_NODES;
  }
}

void ViewWriter::Put(const Observation& seen, int rule,
                     v1::Scene::Robot& message) const {
  if (!matcher_ || rule == Ruling::kNoRule ||
      notation_ == v1::PlayResponse::NOTATION_ROBOTS) {
    message.set_view(Written(seen, notation_, model_));
    return;
  }
  const auto matches = [&](const Observation& reading) {
    return matcher_->First(ring_, reading, rule + 1) == rule;
  };
  if (!model_.graph.is_ring()) {
    const auto turns = model_.patch().Turns(model_.sensor.chirality);
    const auto* const found = std::ranges::find_if(
        turns, [&](int each) { return matches(seen.Turned(each)); });
    // The rules may be written for another sensor, and match no such reading.
    const int turn = found == turns.end() ? 0 : *found;
    message.set_view(FormatObservation(seen.Turned(turn), model_));
    message.set_view_mirrored(turn >= kQuarterTurns);
    message.set_view_turns(turn % kQuarterTurns);
    return;
  }
  const Observation other = seen.Mirrored();
  const bool mirrored = !matches(seen) && matches(other);
  message.set_view(
      Written(mirrored ? other : seen, NotationOf(set_->rules[rule]), model_));
  message.set_view_mirrored(mirrored);
}

}  // namespace ringsynth
