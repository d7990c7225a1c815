// Binds each RPC to its handler and to the weakest role that may call it.
//
// The methods are synchronous: in this gRPC, the threads of callback methods
// fall asleep when idle, and the next query waits up to 100 ms for them.
#include "server/rpc/service.h"

#include "common/base/status.h"
#include "ringsynth/v1/ringsynth.grpc.pb.h"
#include "server/rpc/arena_handlers.h"
#include "server/rpc/explain_handlers.h"
#include "server/rpc/move_handlers.h"
#include "server/rpc/proof_handlers.h"
#include "server/rpc/strategy_handlers.h"
#include "server/rpc/verify_handlers.h"
#include "server/serving/priority.h"
#include "spdlog/spdlog.h"

namespace ringsynth {
namespace {

using grpc::ServerContext;
using grpc::ServerReaderWriter;
using grpc::ServerWriter;

grpc::Status ToGrpc(const absl::Status& status) {
  // Escaped, a longer message could exceed gRPC's 8 KiB of metadata, and the
  // caller would see another error instead.
  constexpr size_t kLongest = 2000;
  absl::string_view message = status.message();
  if (message.size() > kLongest) {
    size_t end = kLongest;
    while (end > 0 && (message[end] & 0xC0) == 0x80) --end;
    message = message.substr(0, end);
  }
  return {static_cast<grpc::StatusCode>(status.code()), std::string(message)};
}

absl::string_view Authorization(const ServerContext& context) {
  const auto found = context.client_metadata().find("authorization");
  if (found == context.client_metadata().end()) return {};
  return {found->second.data(), found->second.size()};
}

// gRPC spells "none" as the clock's last instant, in the year 2262.
absl::Time DeadlineOf(const ServerContext& context) {
  const auto deadline = context.deadline();
  return deadline == decltype(deadline)::max() ? absl::InfiniteFuture()
                                               : absl::FromChrono(deadline);
}

template <typename Stream>
auto WriterTo(Stream* stream) {
  return [stream](const auto& message) { return stream->Write(message); };
}

template <typename Stream>
auto ReaderOf(Stream* stream) {
  return [stream](auto& message) { return stream->Read(&message); };
}

class Service final : public v1::RingSynth::Service {
 public:
  Service(Backend& backend, const Access& access, Metrics& metrics)
      : backend_(backend), access_(access), metrics_(metrics) {}

  grpc::Status Synthesize(
      ServerContext* context, const v1::SynthesizeRequest* request,
      ServerWriter<v1::SynthesizeResponse>* stream) override {
    return Serve(context, __func__, Role::kQuery, handlers::Synthesize,
                 *request, WriterTo(stream));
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
                 ReaderOf(stream), WriterTo(stream));
  }

  grpc::Status ExportStrategy(
      ServerContext* context, const v1::ExportStrategyRequest* request,
      ServerWriter<v1::ExportStrategyResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::ExportStrategy,
                 *request, WriterTo(stream));
  }

  grpc::Status ExportEvidence(
      ServerContext* context, const v1::ExportEvidenceRequest* request,
      ServerWriter<v1::ExportEvidenceResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::ExportEvidence,
                 *request, WriterTo(stream));
  }

  grpc::Status Verify(ServerContext* context,
                      ServerReaderWriter<v1::VerifyResponse, v1::VerifyRequest>*
                          stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::Verify,
                 ReaderOf(stream), WriterTo(stream));
  }

  grpc::Status ExportPromela(
      ServerContext* context,
      ServerReaderWriter<v1::ExportPromelaResponse, v1::ExportPromelaRequest>*
          stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::ExportPromela,
                 ReaderOf(stream), WriterTo(stream));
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

  grpc::Status ExportArena(
      ServerContext* context, const v1::ExportArenaRequest* request,
      ServerWriter<v1::ExportArenaResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::ExportArena,
                 *request, WriterTo(stream));
  }

  grpc::Status Prove(ServerContext* context, const v1::ProveRequest* request,
                     ServerWriter<v1::ProveResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::Prove, *request,
                 WriterTo(stream));
  }

  grpc::Status Generalize(
      ServerContext* context, const v1::GeneralizeRequest* request,
      ServerWriter<v1::GeneralizeResponse>* stream) override {
    return Serve(context, __func__, Role::kSolve, handlers::Generalize,
                 *request, WriterTo(stream));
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
  template <typename Handler, typename Input, typename Output>
  grpc::Status Serve(ServerContext* context, const char* method, Role needed,
                     Handler handler, const Input& input, Output&& output) {
    return Run(*context, method, needed, [&](const Call& call) {
      return handler(backend_, call, input, output);
    });
  }

  grpc::Status Run(const ServerContext& context, const char* method,
                   Role needed,
                   absl::FunctionRef<absl::Status(const Call&)> handle) {
    const auto began = std::chrono::steady_clock::now();
    const absl::Status status = [&]() -> absl::Status {
      ASSIGN_OR_RETURN(const Role role, access_.RoleOf(Authorization(context)));
      RETURN_IF_ERROR(Require(role, needed, method));
      const auto stop = [&context] {
        GiveWay();
        return context.IsCancelled();
      };
      return handle({role, stop, DeadlineOf(context)});
    }();
    const std::chrono::duration<double> took =
        std::chrono::steady_clock::now() - began;
    metrics_.RecordCall(method, status.code(), took.count());

    const bool our_fault = absl::IsInternal(status) || absl::IsDataLoss(status);
    const auto level = our_fault     ? spdlog::level::err
                       : status.ok() ? spdlog::level::debug
                                     : spdlog::level::info;
    if (spdlog::should_log(level)) {
      spdlog::log(level, "{} from {} in {:.6f} s: {}", method, context.peer(),
                  took.count(), status.ToString());
    }
    return ToGrpc(status);
  }

  Backend& backend_;
  const Access& access_;
  Metrics& metrics_;
};

}  // namespace

std::unique_ptr<grpc::Service> MakeService(Backend& backend,
                                           const Access& access,
                                           Metrics& metrics) {
  return std::make_unique<Service>(backend, access, metrics);
}

}  // namespace ringsynth
