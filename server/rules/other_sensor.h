// An algorithm that was written for one sensor, run by robots with another.
#pragma once

#include <memory>

#include "common/model/algorithm.h"

namespace ringsynth::rules {

// The robots may be opaque or not. On a ring they may gain chirality, and if
// they see all of it, count less. Any other change is refused, with its reason.
absl::Status CheckCanRun(const Model& written_for, const Model& model);

class OtherSensor : public Algorithm {
 public:
  OtherSensor(std::shared_ptr<const Algorithm> written, Ring ring,
              const Model& written_for, const Model& model)
      : written_(std::move(written)),
        ring_(ring),
        written_for_(written_for),
        model_(model) {}

  // With chirality, a robot that would be disoriented goes clockwise. Bad input
  // if the answer depends on robots that the sensor does not count.
  absl::StatusOr<Ruling> Decide(const Observation& seen) const override;
  std::string Label(int rule) const override { return written_->Label(rule); }
  int rule_count() const override { return written_->rule_count(); }

 private:
  class Completions;

  std::shared_ptr<const Algorithm> written_;
  Ring ring_;
  Model written_for_;
  Model model_;
};

}  // namespace ringsynth::rules
