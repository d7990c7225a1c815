// Binds each RPC to its handler and to the weakest role that may call it.
//
// The methods are synchronous: in this gRPC, the threads of callback methods
// fall asleep when idle, and the next query waits up to 100 ms for them.
#include "server/rpc/service.h"

#include "absl/strings/match.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "ringsynth/v1/ringsynth.grpc.pb.h"
#include "server/rpc/arena_handlers.h"
#include "server/rpc/call_record.h"
#include "server/rpc/cancel_watch.h"
#include "server/rpc/conclusions.h"
#include "server/rpc/draw_handlers.h"
#include "server/rpc/exchange.h"
#include "server/rpc/explain_handlers.h"
#include "server/rpc/export_handlers.h"
#include "server/rpc/learn_handlers.h"
#include "server/rpc/move_handlers.h"
#include "server/rpc/play_handlers.h"
#include "server/rpc/proof_handlers.h"
#include "server/rpc/strategy_handlers.h"
#include "server/rpc/sweep_handlers.h"
#include "server/rpc/verify_handlers.h"
#include "server/serving/priority.h"

namespace ringsynth {
namespace {

using grpc::ServerContext;
using grpc::ServerReaderWriter;
using grpc::ServerWriter;

grpc::Status ToGrpc(const absl::Status& status, ServerContext& context) {
  if (status.ok()) return grpc::Status::OK;
  // Escaped, longer texts could exceed gRPC's 8 KiB of metadata, and the caller
  // would see another error instead.
  constexpr size_t kLongestMessage = 2000;
  constexpr size_t kLongestFault = 600;
  v1::ErrorDetail detail;
  detail.set_reason(static_cast<v1::Reason>(ReasonOf(status)));
  if (const std::optional<FileFault> fault = FileFaultOf(status)) {
    detail.set_line(fault->line);
    detail.set_column(fault->column);
    detail.set_fault(
        std::string(FirstBytes(Printable(fault->fault), kLongestFault)));
  }
  if (const std::optional<Advice> advice = AdviceOf(status))
    *detail.add_advice() = ToWire(*advice);
  if (detail.ByteSizeLong() > 0)
    context.AddTrailingMetadata(kDetailTrailer, detail.SerializeAsString());
  return {static_cast<grpc::StatusCode>(status.code()),
          std::string(FirstBytes(status.message(), kLongestMessage))};
}

absl::string_view Metadata(const ServerContext& context, const char* name) {
  const auto found = context.client_metadata().find(name);
  if (found == context.client_metadata().end()) return {};
  return {found->second.data(), found->second.size()};
}

// gRPC spells "none" as the clock's last instant, in the year 2262.
absl::Time DeadlineOf(const ServerContext& context) {
  const auto deadline = context.deadline();
  return deadline == decltype(deadline)::max() ? absl::InfiniteFuture()
                                               : absl::FromChrono(deadline);
}

bool IsMoveQuery(absl::string_view method) {
  return absl::EndsWith(method, "NextMove");
}

// Lets the handler of a stream of requests take a single one.
template <typename Request, typename Response>
auto OfOneMessage(absl::Status (*handler)(Backend&, const Call&,
                                          Reader<Request>, Writer<Response>)) {
  return [handler](Backend& backend, const Call& call, const Request& request,
                   Writer<Response> write) {
    bool first = true;
    const auto read = [&](Request& message) {
      if (first) message = request;
      return std::exchange(first, false);
    };
    return handler(backend, call, read, write);
  };
}

class Service final : public v1::RingSynth::Service {
 public:
  Service(Backend& backend, const Access& access, Metrics& metrics,
          absl::Duration max_stall, Peers peers)
      : backend_(backend),
        access_(access),
        metrics_(metrics),
        peers_(peers),
        stalls_(max_stall) {}

  grpc::Status Resolve(ServerContext* context,
                       const v1::ResolveRequest* request,
                       v1::ResolveResponse* response) override {
    return Serve(context, __func__, Role::kQuery, handlers::Resolve, *request,
                 *response);
  }

  grpc::Status UploadAlgorithm(ServerContext* context,
                               const v1::UploadAlgorithmRequest* request,
                               v1::UploadAlgorithmResponse* response) override {
    return Serve(context, __func__, Role::kSolve, handlers::UploadAlgorithm,
                 *request, *response);
  }

  grpc::Status Synthesize(
      ServerContext* context, const v1::SynthesizeRequest* request,
      ServerWriter<v1::SynthesizeResponse>* stream) override {
    return Serve(context, __func__, Role::kQuery, handlers::Synthesize,
                 *request, *stream);
  }

  grpc::Status NextMove(ServerContext* context,
                        const v1::NextMoveRequest* request,
                        v1::NextMoveResponse* response) override {
    return Serve(context, __func__, Role::kQuery, handlers::NextMove, *request,
                 *response);
  }

  grpc::Status BatchNextMove(ServerContext* context,
                             const v1::BatchNextMoveRequest* request,
                             v1::BatchNextMoveResponse* response) override {
    return Serve(context, __func__, Role::kQuery, handlers::BatchNextMove,
                 *request, *response);
  }

  grpc::Status StreamNextMove(
      ServerContext* context,
      ServerReaderWriter<v1::NextMoveResponse, v1::NextMoveRequest>* stream)
      override {
    return Serve(context, __func__, Role::kQuery, handlers::StreamNextMove,
                 *stream, *stream);
  }

  grpc::Status ExportStrategy(
      ServerContext* context, const v1::ExportStrategyRequest* request,
      ServerWriter<v1::ExportStrategyResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::ExportStrategy,
                 *request, *stream);
  }

  grpc::Status ExportEvidence(
      ServerContext* context, const v1::ExportEvidenceRequest* request,
      ServerWriter<v1::ExportEvidenceResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::ExportEvidence,
                 *request, *stream);
  }

  grpc::Status Verify(ServerContext* context,
                      ServerReaderWriter<v1::VerifyResponse, v1::VerifyRequest>*
                          stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::Verify, *stream,
                 *stream);
  }

  grpc::Status ExportPromela(
      ServerContext* context,
      ServerReaderWriter<v1::ExportPromelaResponse, v1::ExportPromelaRequest>*
          stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::ExportPromela,
                 *stream, *stream);
  }

  grpc::Status VerifyWhole(ServerContext* context,
                           const v1::VerifyRequest* request,
                           ServerWriter<v1::VerifyResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve,
                 OfOneMessage(handlers::Verify), *request, *stream);
  }

  grpc::Status ExportPromelaWhole(
      ServerContext* context, const v1::ExportPromelaRequest* request,
      ServerWriter<v1::ExportPromelaResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve,
                 OfOneMessage(handlers::ExportPromela), *request, *stream);
  }

  grpc::Status Explain(ServerContext* context,
                       const v1::ExplainRequest* request,
                       v1::ExplainResponse* response) override {
    return Serve(context, __func__, Role::kQuery, handlers::Explain, *request,
                 *response);
  }

  grpc::Status Simulate(ServerContext* context,
                        const v1::SimulateRequest* request,
                        v1::SimulateResponse* response) override {
    return Serve(context, __func__, Role::kQuery, handlers::Simulate, *request,
                 *response);
  }

  grpc::Status Draw(ServerContext* context, const v1::DrawRequest* request,
                    ServerWriter<v1::FilePiece>* stream) override {
    return Serve(context, __func__, Role::kQuery, handlers::Draw, *request,
                 *stream);
  }

  grpc::Status ExportFile(ServerContext* context,
                          const v1::ExportFileRequest* request,
                          ServerWriter<v1::FilePiece>* stream) override {
    return Serve(context, __func__, Role::kQuery, handlers::ExportFile,
                 *request, *stream);
  }

  grpc::Status SweepCell(ServerContext* context,
                         const v1::SweepCellRequest* request,
                         v1::Cell* response) override {
    return Serve(context, __func__, Role::kQuery, handlers::SweepCell, *request,
                 *response);
  }

  grpc::Status Play(ServerContext* context, const v1::PlayRequest* request,
                    v1::PlayResponse* response) override {
    return Serve(context, __func__, Role::kQuery, handlers::Play, *request,
                 *response);
  }

  grpc::Status GraphClasses(ServerContext* context,
                            const v1::GraphClassesRequest* request,
                            v1::GraphClassesResponse* response) override {
    return Serve(context, __func__, Role::kQuery, handlers::GraphClasses,
                 *request, *response);
  }

  grpc::Status ExportArena(
      ServerContext* context, const v1::ExportArenaRequest* request,
      ServerWriter<v1::ExportArenaResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::ExportArena,
                 *request, *stream);
  }

  grpc::Status Prove(ServerContext* context, const v1::ProveRequest* request,
                     ServerWriter<v1::ProveResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::Prove, *request,
                 *stream);
  }

  grpc::Status Generalize(
      ServerContext* context, const v1::GeneralizeRequest* request,
      ServerWriter<v1::GeneralizeResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::Generalize,
                 *request, *stream);
  }

  grpc::Status ListArenas(ServerContext* context,
                          const v1::ListArenasRequest* request,
                          v1::ListArenasResponse* response) override {
    return Serve(context, __func__, Role::kQuery, handlers::ListArenas,
                 *request, *response);
  }

  grpc::Status EvictArena(ServerContext* context,
                          const v1::EvictArenaRequest* request,
                          v1::EvictArenaResponse* response) override {
    return Serve(context, __func__, Role::kAdmin, handlers::EvictArena,
                 *request, *response);
  }

 private:
  template <typename Handler, typename Source, typename Sink>
  grpc::Status Serve(ServerContext* context, const char* method, Role needed,
                     Handler handler, Source& source, Sink& sink) {
    Exchange exchange(*context, stalls_);
    auto&& input = exchange.Input(source);
    auto&& output = exchange.Output(sink);
    return Run(*context, exchange, method, needed, [&](const Call& call) {
      return handler(backend_, call, input, output);
    });
  }

  grpc::Status Run(ServerContext& context, const Exchange& exchange,
                   const char* method, Role needed,
                   absl::FunctionRef<absl::Status(const Call&)> handle) {
    CallRecord record{.method = method,
                      .needs_admin = needed == Role::kAdmin,
                      .peer = [&] { return PeerOf(context); },
                      .problem = [&] { return exchange.ProblemKey(); }};
    const absl::StatusOr<Caller> caller =
        access_.CallerOf(Metadata(context, "authorization"));
    absl::Status status =
        caller.ok() ? Require(caller->role, needed, method) : caller.status();
    if (status.ok()) {
      CancelWatch watch(context);
      const auto stop = [&watch] {
        GiveWay();
        return watch.cancelled();
      };
      status = handle({caller->role, stop, DeadlineOf(context)});
    }
    if (exchange.stalled()) {
      status = absl::CancelledError(absl::StrCat(
          "the client stalled for more than ",
          absl::FormatDuration(stalls_.limit()), " (--max-stall)"));
    } else if (absl::IsAborted(status) && IsMoveQuery(method)) {
      // The robot still needs its move, and this is the code that it retries.
      status = absl::UnavailableError(status.message());
    }
    if (caller.ok()) record.token_name = caller->name;
    record.status = status;
    Record(record, metrics_);
    return ToGrpc(status, context);
  }

  std::string PeerOf(const ServerContext& context) const {
    return peers_ == Peers::kForwarded
               ? std::string(Metadata(context, kForwardedPeer))
               : context.peer();
  }

  Backend& backend_;
  const Access& access_;
  Metrics& metrics_;
  const Peers peers_;
  StallWatch stalls_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeService(Backend& backend,
                                           const Access& access,
                                           Metrics& metrics,
                                           absl::Duration max_stall,
                                           Peers peers) {
  return std::make_unique<Service>(backend, access, metrics, max_stall, peers);
}

}  // namespace ringsynth
