// What a handler sees of gRPC.
#pragma once

#include <algorithm>

#include "absl/functional/function_ref.h"
#include "absl/time/clock.h"
#include "absl/time/time.h"
#include "common/base/budget.h"
#include "server/rpc/access.h"

namespace ringsynth {

struct Call {
  Role role;
  // True once the caller has gone, or its deadline has passed.
  StopCheck stop;
  absl::Time deadline;
};

// A little before the deadline, so that an answer sent then still arrives.
inline absl::Time LastMoment(const Call& call) {
  if (call.deadline == absl::InfiniteFuture()) return call.deadline;
  return call.deadline -
         std::min((call.deadline - absl::Now()) / 10, absl::Seconds(1));
}

// Stops while there is still time to say "undecided".
inline Call WithTimeToAnswer(const Call& call) {
  const absl::Time last = LastMoment(call);
  return {call.role,
          [&call, last] { return absl::Now() > last || call.stop(); }, last};
}

// Each returns false when the stream has ended.
template <typename Message>
using Writer = absl::FunctionRef<bool(const Message&)>;
template <typename Message>
using Reader = absl::FunctionRef<bool(Message&)>;

}  // namespace ringsynth
