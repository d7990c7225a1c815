// The channel behind a Client, and the shapes of call that it makes.
#pragma once

#include <map>
#include <mutex>

#include "absl/functional/function_ref.h"
#include "grpcpp/channel.h"
#include "grpcpp/client_context.h"
#include "ringsynth/client.h"
#include "ringsynth/v1/ringsynth.grpc.pb.h"

namespace ringsynth {

class Client::Connection {
 public:
  using Stub = v1::RingSynth::Stub;

  // Which of the two timeouts applies.
  enum class Kind { kQuery, kJob };

  explicit Connection(ClientOptions options);

  // Makes attempts until one ends in anything but a lost connection. An attempt
  // sets `final` once it has had an effect that must not be repeated.
  using Attempt =
      absl::FunctionRef<grpc::Status(grpc::ClientContext&, bool& final)>;
  absl::Status Call(Kind kind, const std::string& problem_key, Attempt attempt);

  template <typename Request, typename Response>
  absl::StatusOr<Response> Unary(
      Kind kind,
      grpc::Status (Stub::*method)(grpc::ClientContext*, const Request&,
                                   Response*),
      const Request& request) {
    Response response;
    absl::Status status =
        Call(kind, KeyOf(request), [&](grpc::ClientContext& context, bool&) {
          return (stub_.*method)(&context, request, &response);
        });
    if (!status.ok()) return status;
    return response;
  }

  // With `restartable`, the sink can take the stream from its start again.
  template <typename Request, typename Response>
  absl::Status Stream(std::unique_ptr<grpc::ClientReader<Response>> (
                          Stub::*method)(grpc::ClientContext*, const Request&),
                      const Request& request, const Sink<Response>& sink,
                      bool restartable = false) {
    absl::Status sunk;
    const absl::Status status =
        Call(Kind::kJob, KeyOf(request),
             [&](grpc::ClientContext& context, bool& final) {
               const auto reader = (stub_.*method)(&context, request);
               for (Response response; sunk.ok() && reader->Read(&response);) {
                 sunk = sink(response);
                 final = !restartable || !sunk.ok();
               }
               if (!sunk.ok()) context.TryCancel();
               return reader->Finish();
             });
    return sunk.ok() ? status : sunk;
  }

  template <typename Request, typename Response>
  using TwoWay = std::unique_ptr<grpc::ClientReaderWriter<Request, Response>> (
      Stub::*)(grpc::ClientContext*);

  // Sends a request whose algorithm may need several messages. In verify.cc.
  template <typename Request, typename Response>
  absl::Status Upload(TwoWay<Request, Response> method, Request request,
                      const Sink<Response>& sink);

  // A unary call whose request and response both have a strategy_id.
  template <typename Method, typename Request>
  auto Pinned(Kind kind, Method method, Request& request) {
    ApplyPin(request);
    auto response = Unary(kind, method, request);
    if (response.ok()) {
      const absl::Status status = Accept(request, *response);
      if (!status.ok()) response = status;
    }
    return response;
  }

  // Pins the strategy that has answered, unless it is the request's own file.
  template <typename Request, typename Response>
  absl::Status Accept(const Request& request, const Response& response) {
    if (!HoldsFile(request)) return Pin(request, response.strategy_id());
    // An earlier release ignores the file, and answers for its own strategy.
    if constexpr (requires { response.run(); }) {
      if (response.has_problem()) return absl::OkStatus();
    }
    if (response.has_conclusion()) return absl::OkStatus();
    return absl::UnimplementedError(
        "this server takes no file in this call; upgrade it");
  }

  template <typename Request>
  void ApplyPin(Request& request) {
    if (!request.strategy_id().empty() || HoldsFile(request)) return;
    const std::scoped_lock lock(mutex_);
    const auto found = pins_.find(PinKey(request.problem()));
    if (found != pins_.end()) request.set_strategy_id(found->second);
  }

  // Fails if the strategy is neither the pinned one nor the one asked for.
  template <typename Request>
  absl::Status Pin(const Request& request, const std::string& strategy_id) {
    // No strategy was found, and higher limits may yet find one.
    if (strategy_id.empty()) return absl::OkStatus();
    // A user's file is not the problem's strategy.
    if (strategy_id.starts_with("file-")) return absl::OkStatus();
    const std::scoped_lock lock(mutex_);
    const std::string& pin =
        pins_.try_emplace(PinKey(request.problem()), strategy_id).first->second;
    if (strategy_id == pin || strategy_id == request.strategy_id())
      return absl::OkStatus();
    return absl::FailedPreconditionError("the strategy changed from " + pin +
                                         " to " + strategy_id);
  }

  const std::shared_ptr<grpc::Channel>& channel() const { return channel_; }
  Stub& stub() { return stub_; }

 private:
  // Equal for two ways to write one problem, and else different: each model,
  // method and set of starts has a strategy of its own.
  static std::string PinKey(const v1::Problem& problem);

  template <typename Request>
  static bool HoldsFile(const Request& request) {
    if constexpr (requires { request.has_file(); }) {
      return request.has_file();
    } else {
      return false;
    }
  }

  template <typename Request>
  static std::string KeyOf(const Request& request) {
    if constexpr (requires { request.problem(); }) {
      return ProblemKey(request.problem());
    } else {
      return "";
    }
  }

  const ClientOptions options_;
  const absl::StatusOr<std::string> target_;
  const std::shared_ptr<grpc::Channel> channel_;
  Stub stub_;
  std::mutex mutex_;
  std::map<std::string, std::string> pins_;
};

}  // namespace ringsynth
