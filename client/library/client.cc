#include "ringsynth/client.h"

#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "client/library/connection.h"
#include "google/protobuf/empty.pb.h"
#include "google/protobuf/wrappers.pb.h"
#include "grpcpp/generic/generic_stub.h"

namespace ringsynth {
namespace {

using Stub = v1::RingSynth::Stub;

// "round-robin" from "SCHEDULER_ROUND_ROBIN".
std::string LastWord(const std::string& name) {
  return absl::StrReplaceAll(
      absl::AsciiStrToLower(name.substr(name.find('_') + 1)), {{"_", "-"}});
}

// What a server takes by default.
bool FitsOneCall(const v1::BatchNextMoveRequest& request) {
  return request.views_size() <= 100'000 && request.ByteSizeLong() <= 4 << 20;
}

// The server gives a reason for each limit of its own, so this is gRPC's
// refusal, from a server with a lower --max-message-size.
bool WasTooLarge(const absl::Status& status) {
  return absl::IsResourceExhausted(status) &&
         DetailOf(status).reason() == v1::REASON_UNSPECIFIED;
}

}  // namespace

std::string ProblemKey(const v1::Problem& problem) {
  return absl::StrCat(
      "k", problem.robots(), "-n", problem.nodes(), "-",
      problem.scheduler() ? LastWord(v1::Scheduler_Name(problem.scheduler()))
                          : "fsync",
      "-",
      problem.objective() ? LastWord(v1::Objective_Name(problem.objective()))
                          : "moves");
}

Client::Client(ClientOptions options)
    : connection_(std::make_shared<Connection>(std::move(options))) {}

absl::StatusOr<v1::ResolveResponse> Client::Resolve(
    v1::ResolveRequest request) const {
  connection_->ApplyPin(request);
  return connection_->Unary(Connection::Kind::kQuery, &Stub::Resolve, request);
}

absl::StatusOr<v1::NextMoveResponse> Client::NextMove(
    v1::NextMoveRequest request) const {
  return connection_->Pinned(Connection::Kind::kQuery, &Stub::NextMove,
                             request);
}

absl::StatusOr<v1::BatchNextMoveResponse> Client::BatchNextMove(
    v1::BatchNextMoveRequest request) const {
  const int views = request.views_size();
  if (views < 2 || FitsOneCall(request)) {
    auto whole = connection_->Pinned(Connection::Kind::kQuery,
                                     &Stub::BatchNextMove, request);
    if (views < 2 || !WasTooLarge(whole.status())) return whole;
  }
  const int half = views / 2;
  v1::BatchNextMoveRequest rest = request;
  request.mutable_views()->DeleteSubrange(half, views - half);
  rest.mutable_views()->DeleteSubrange(0, half);
  auto response = BatchNextMove(std::move(request));
  if (!response.ok()) return response;
  rest.set_strategy_id(response->strategy_id());
  rest.set_first_index(rest.first_index() + half);
  const auto others = BatchNextMove(std::move(rest));
  if (!others.ok()) return others.status();
  // One lost view makes them impossible, and else one open view undecided.
  if (response->conclusion().verdict() != v1::Conclusion::VERDICT_IMPOSSIBLE &&
      others->conclusion().reason() != v1::REASON_UNSPECIFIED) {
    *response->mutable_conclusion() = others->conclusion();
  }
  response->mutable_answers()->MergeFrom(others->answers());
  return response;
}

absl::StatusOr<v1::Summary> Client::Synthesize(
    v1::SynthesizeRequest request, const ProgressSink& progress) const {
  connection_->ApplyPin(request);
  std::optional<v1::Summary> summary;
  const Sink<v1::SynthesizeResponse> sink = [&](const auto& response) {
    if (response.has_progress() && progress) progress(response.progress());
    if (!response.has_summary()) return absl::OkStatus();
    summary = response.summary();
    return connection_->Pin(request, summary->strategy_id());
  };
  absl::Status status = connection_->Stream(&Stub::Synthesize, request, sink,
                                            /*restartable=*/true);
  if (!status.ok()) return status;
  if (!summary) return absl::DataLossError("the server sent no summary");
  return *std::move(summary);
}

absl::StatusOr<v1::Cell> Client::SweepCell(
    const v1::SweepCellRequest& request) const {
  return connection_->Unary(Connection::Kind::kJob, &Stub::SweepCell, request);
}

absl::Status Client::ExportFile(v1::ExportFileRequest request,
                                const Sink<v1::FilePiece>& sink) const {
  connection_->ApplyPin(request);
  bool begun = false;
  const Sink<v1::FilePiece> pinning = [&](const v1::FilePiece& piece) {
    const absl::Status status = std::exchange(begun, true)
                                    ? absl::OkStatus()
                                    : connection_->Accept(request, piece);
    return status.ok() ? sink(piece) : status;
  };
  return connection_->Stream(&Stub::ExportFile, request, pinning);
}

absl::StatusOr<v1::UploadAlgorithmResponse> Client::UploadAlgorithm(
    const v1::UploadAlgorithmRequest& request) const {
  return connection_->Unary(Connection::Kind::kJob, &Stub::UploadAlgorithm,
                            request);
}

absl::Status Client::ExportStrategy(
    v1::ExportStrategyRequest request,
    const Sink<v1::ExportStrategyResponse>& sink) const {
  connection_->ApplyPin(request);
  const Sink<v1::ExportStrategyResponse> pinning = [&](const auto& chunk) {
    const absl::Status status = connection_->Pin(request, chunk.strategy_id());
    return status.ok() ? sink(chunk) : status;
  };
  return connection_->Stream(&Stub::ExportStrategy, request, pinning);
}

absl::StatusOr<v1::ExplainResponse> Client::Explain(
    v1::ExplainRequest request) const {
  return connection_->Pinned(Connection::Kind::kJob, &Stub::Explain, request);
}

absl::StatusOr<v1::SimulateResponse> Client::Simulate(
    v1::SimulateRequest request) const {
  return connection_->Pinned(Connection::Kind::kJob, &Stub::Simulate, request);
}

absl::Status Client::ExportArena(
    const v1::ExportArenaRequest& request,
    const Sink<v1::ExportArenaResponse>& sink) const {
  return connection_->Stream(&Stub::ExportArena, request, sink);
}

absl::Status Client::ExportEvidence(
    const v1::ExportEvidenceRequest& request,
    const Sink<v1::ExportEvidenceResponse>& sink) const {
  return connection_->Stream(&Stub::ExportEvidence, request, sink);
}

absl::StatusOr<v1::ListArenasResponse> Client::ListArenas() const {
  return connection_->Unary(Connection::Kind::kQuery, &Stub::ListArenas,
                            v1::ListArenasRequest());
}

absl::StatusOr<v1::EvictArenaResponse> Client::EvictArena(
    const v1::EvictArenaRequest& request) const {
  return connection_->Unary(Connection::Kind::kQuery, &Stub::EvictArena,
                            request);
}

absl::Status Client::CheckHealth() const {
  // These have the wire form of grpc.health.v1's messages. Linking the real
  // ones would clash with a program that has its own copy.
  using Request = google::protobuf::Empty;
  using Response = google::protobuf::Int32Value;
  constexpr int kServing = 1;
  Response response;
  const auto attempt = [&](grpc::ClientContext& context, bool& final) {
    final = true;
    grpc::CompletionQueue queue;
    grpc::Status status;
    const auto call =
        grpc::TemplatedGenericStub<Request, Response>(connection_->channel())
            .PrepareUnaryCall(&context, "/grpc.health.v1.Health/Check",
                              Request(), &queue);
    call->StartCall();
    call->Finish(&response, &status, &status);
    void* tag = nullptr;
    bool ok = false;
    queue.Next(&tag, &ok);
    return status;
  };
  absl::Status status =
      connection_->Call(Connection::Kind::kQuery, "", attempt);
  if (!status.ok() || response.value() == kServing) return status;
  return absl::UnavailableError("the server is not serving");
}

}  // namespace ringsynth
