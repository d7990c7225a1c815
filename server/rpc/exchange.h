#pragma once

#include <atomic>
#include <string>
#include <type_traits>

#include "common/wire/wire.h"
#include "grpcpp/support/sync_stream.h"
#include "ringsynth/v1/strategy.pb.h"
#include "server/rpc/stall_watch.h"

namespace ringsynth {

template <typename Stream>
constexpr bool kIsStream =
    std::is_base_of_v<grpc::internal::ServerStreamingInterface, Stream>;

// A robot's stream is idle by nature, and holds nothing that others need.
template <typename Message>
constexpr bool kMayIdle = std::is_same_v<Message, v1::NextMoveRequest> ||
                          std::is_same_v<Message, v1::NextMoveResponse>;

// One call's traffic: gives its handler the messages or the streams, and notes
// what the log needs.
class Exchange {
 public:
  Exchange(grpc::ServerContext& context, StallWatch& stalls)
      : context_(context), stalls_(stalls) {}

  template <typename Source>
  decltype(auto) Input(Source& source) {
    if constexpr (kIsStream<Source>) {
      return [this, &source](auto& message) {
        const bool read =
            Transfer(message, [&] { return source.Read(&message); });
        if (read) NoteProblem(message);
        return read;
      };
    } else {
      NoteProblem(source);
      return source;
    }
  }

  template <typename Sink>
  decltype(auto) Output(Sink& sink) {
    if constexpr (kIsStream<Sink>) {
      return [this, &sink](const auto& message) {
        return Transfer(message, [&] { return sink.Write(message); });
      };
    } else {
      return sink;
    }
  }

  bool stalled() const { return stalled_; }

  // Without its starts, which may be many. Empty if no valid one was named.
  std::string ProblemKey() const {
    const absl::StatusOr<Problem> problem = FromWire(problem_);
    return problem.ok() ? problem->Key() : "";
  }

 private:
  template <typename Message>
  bool Transfer(const Message&, absl::FunctionRef<bool()> transfer) {
    if (kMayIdle<Message>) return transfer();
    const StallWatch::Outcome outcome = stalls_.Run(context_, transfer);
    if (outcome == StallWatch::Outcome::kStalled) stalled_ = true;
    return outcome == StallWatch::Outcome::kDone;
  }

  template <typename Request>
  void NoteProblem(const Request& request) {
    if constexpr (requires { request.problem(); }) {
      if (!request.has_problem()) return;
      const v1::Problem& named = request.problem();
      problem_.set_robots(named.robots());
      problem_.set_nodes(named.nodes());
      problem_.set_scheduler(named.scheduler());
      problem_.set_objective(named.objective());
      problem_.set_task(named.task());
      problem_.set_multiplicity(named.multiplicity());
      problem_.set_visibility(named.visibility());
      problem_.set_chirality(named.chirality());
      problem_.set_colours(std::max(named.colours(), 1));
      problem_.set_crashes(named.crashes());
      problem_.set_any_start(named.any_start());
      problem_.set_last_nodes(named.last_nodes());
      problem_.set_opaque(named.opaque());
      problem_.set_exclusive(named.exclusive());
      *problem_.mutable_graphs() = named.graphs();
    }
  }

  grpc::ServerContext& context_;
  StallWatch& stalls_;
  v1::Problem problem_;
  std::atomic<bool> stalled_ = false;
};

}  // namespace ringsynth
