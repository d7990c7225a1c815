#pragma once

#include <string>
#include <vector>

#include "server/solution/solution.h"
#include "server/synth/general/answer.h"
#include "server/synth/general/question.h"

namespace ringsynth {

// The version of the general search. A change that gives other rules for a
// problem that a release could store raises it, so that replicas agree whatever
// their caches hold.
inline constexpr uint32_t kGeneralRules = 1;

// What the general engine is asked for a problem by observation. Quick.
absl::StatusOr<synth::general::Question> QuestionOf(const Problem& problem);

// A solved problem by observation: rules and the starts that they serve, or
// the starts to blame for there being none.
class Rulebook final : public Solution {
 public:
  using Answer = synth::general::Answer;
  using Start = synth::general::StartAnswer;

  Rulebook(Problem problem, Answer answer);

  // Fails: robots that share a class need not share an observation.
  absl::StatusOr<Choice> InClass(const ConfigClass& of) const override;

  const Problem& problem() const override { return problem_; }
  // RESOURCE_EXHAUSTED if a limit left that undecided.
  absl::Status HasAlgorithm() const override;
  std::string id() const override { return id_; }
  bool complete() const override { return answer_.cut_by.ok(); }
  int64_t bytes() const override;

  const Answer& answer() const { return answer_; }
  // It names no rule for an observation that no served run shows. This must
  // outlive it.
  synth::general::RuleTable algorithm() const {
    return {problem_.model.sensor, answer_.rules};
  }

  // Null unless its class is among the starts.
  const Start* Find(const Placement& start) const;
  // The names of the served starts on one ring, ascending.
  std::vector<Placement> ServedOn(int nodes) const;

 private:
  Problem problem_;
  Answer answer_;
  std::string id_;
};

}  // namespace ringsynth
