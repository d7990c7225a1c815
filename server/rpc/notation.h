// Observations, written as the patterns of the rules in use are.
#pragma once

#include <optional>

#include "common/model/algorithm.h"
#include "ringsynth/v1/play.pb.h"
#include "server/rules/matcher.h"

namespace ringsynth {

class ViewWriter {
 public:
  // `set` is null for a strategy or a table, and else must outlive this.
  ViewWriter(Ring ring, const Model& model, const rules::RuleSet* set);

  // For a robot that no rule matches.
  v1::PlayResponse::Notation notation() const { return notation_; }

  // Its `view`, and how that is turned. `rule` is that of its Ruling.
  void Put(const Observation& seen, int rule, v1::Scene::Robot& message) const;

 private:
  Ring ring_;
  Model model_;
  const rules::RuleSet* set_;
  std::optional<rules::Matcher> matcher_;
  v1::PlayResponse::Notation notation_;
};

}  // namespace ringsynth
