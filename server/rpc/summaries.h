// Solutions as messages.
#pragma once

#include "ringsynth/v1/strategy.pb.h"
#include "server/solution/solution.h"

namespace ringsynth {

constexpr v1::Outlook OutlookToWire(Outlook outlook) {
  return static_cast<v1::Outlook>(static_cast<int>(outlook) + 1);
}

static_assert(OutlookToWire(Outlook::kNotAsked) == v1::Outlook_MAX);

// What every answer about one class says.
template <typename Message>
void PutOutlook(const Choice& choice, Message& message) {
  message.set_gatherable(choice.gathers());
  if (choice.cost) message.set_cost(*choice.cost);
  message.set_outlook(OutlookToWire(choice.outlook));
}

// Only where it may differ from the strategy's own cost.
template <typename Message>
void PutSsyncCost(const Problem& problem, const Choice& choice,
                  Message& message) {
  if (choice.least_cost && problem.model.scheduler == Scheduler::kAsync) {
    message.set_ssync_cost(*choice.least_cost);
  }
}

// The starts that a class is in conflict with; none unless it is.
void PutRivals(const Solution& solution, const ConfigClass& of,
               google::protobuf::RepeatedPtrField<v1::ClassName>& rivals);

void FillSummary(const Solution& solution, v1::Summary& message);

}  // namespace ringsynth
