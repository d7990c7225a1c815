// What a handler sees of gRPC.
#pragma once

#include "absl/functional/function_ref.h"
#include "absl/time/time.h"
#include "common/base/stop.h"
#include "server/rpc/access.h"

namespace ringsynth {

struct Call {
  Role role;
  // True once the caller has gone, or its deadline has passed.
  StopCheck stop;
  absl::Time deadline;
};

// Each returns false when the stream has ended.
template <typename Message>
using Writer = absl::FunctionRef<bool(const Message&)>;
template <typename Message>
using Reader = absl::FunctionRef<bool(Message&)>;

}  // namespace ringsynth
