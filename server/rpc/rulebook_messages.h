// A strategy by observation, as the answers to each call.
#pragma once

#include "common/wire/observation_wire.h"
#include "common/wire/wire.h"
#include "ringsynth/v1/explain.pb.h"
#include "ringsynth/v1/strategy.pb.h"
#include "server/rpc/call.h"
#include "server/solution/rulebook.h"

namespace ringsynth {

// What every answer to one robot says.
template <typename Message>
void PutAction(const Rulebook& book, const Observation& seen,
               Message& message) {
  const Ruling ruling = book.algorithm().Decide(seen).value();
  message.set_move(ToWire(ruling.action.move));
  message.set_light(LightToWire(ruling.action.light, book.problem().model));
  message.set_reached(ruling.rule != Ruling::kNoRule);
}

// All but `problem`, `strategy_id`, `cached` and `starts`.
void FillFromRulebook(const Rulebook& book, v1::Summary& message);

// These two are about the start of the run.
void FillStartRow(const Rulebook& book, const Run& run, v1::StrategyRow& row);
void FillExplanation(const Rulebook& book, const Run& run,
                     v1::ExplainResponse& response);

absl::Status WriteRules(const Rulebook& book,
                        Writer<v1::ExportStrategyResponse> write);

}  // namespace ringsynth
