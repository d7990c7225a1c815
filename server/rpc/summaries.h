// Solutions as messages.
#pragma once

#include "common/wire/wire.h"
#include "ringsynth/v1/strategy.pb.h"
#include "server/rpc/conclusions.h"

namespace ringsynth {

// What every answer about one class says.
template <typename Message>
void PutOutlook(const Choice& choice, Message& message) {
  message.set_gatherable(choice.served());
  if (choice.cost) message.set_cost(*choice.cost);
  message.set_outlook(ToWire(choice.outlook));
}

// Only where it may differ from the strategy's own cost.
template <typename Message>
void PutSsyncCost(const Problem& problem, const Choice& choice,
                  Message& message) {
  if (choice.least_cost && problem.model.scheduler == Scheduler::kAsync) {
    message.set_ssync_cost(*choice.least_cost);
  }
}

void Put(absl::Span<const Placement> starts,
         google::protobuf::RepeatedPtrField<v1::ClassName>& names);

void FillRow(const Problem& problem, const ConfigClass& of,
             const Choice& choice, v1::StrategyRow& row);

// What a strategy that is Solved() comes to on the starts of the question. For
// a file, the summary is empty.
struct Summarized {
  static absl::StatusOr<Summarized> Of(Backend& backend, const Call& call,
                                       const Resolved& asked,
                                       const ServedStrategy& strategy);

  Summary summary;
  v1::Conclusion conclusion;
};

// All but `cached` and `starts`.
v1::Summary ToWire(const Problem& asked, const ServedStrategy& strategy,
                   const Summarized& summarized);

}  // namespace ringsynth
