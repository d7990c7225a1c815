// A strategy by observation or a user's file, as the answers to each call.
#pragma once

#include "common/wire/observation_wire.h"
#include "ringsynth/v1/explain.pb.h"
#include "server/rpc/summaries.h"

namespace ringsynth {

// What every answer to one robot says.
template <typename Message>
void PutAction(const ServedStrategy& strategy, const Observation& seen,
               const Ruling& ruling, Message& message) {
  PutMove(strategy.key().problem.model, seen, ruling.action.move, message);
  message.set_light(
      LightToWire(ruling.action.light, strategy.key().problem.model));
  // A file has an answer to everything, on course or not.
  if (strategy.observations() != nullptr)
    message.set_reached(ruling.rule != Ruling::kNoRule);
}

// These two are about the start of the run. A file has no outlook for it.
absl::Status FillStartRow(const ServedStrategy& strategy, const Run& run,
                          v1::StrategyRow& row);
absl::Status FillObservations(const ServedStrategy& strategy, const Run& run,
                              v1::ExplainResponse& response);

// On the start of the run, for a strategy that has classes or observations.
absl::StatusOr<v1::Conclusion> OnStartOf(const ServedStrategy& strategy,
                                         const Run& run);

}  // namespace ringsynth
