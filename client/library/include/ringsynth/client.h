// The C++ client of a ringsynth server. The messages are documented in the
// .proto files.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "absl/time/time.h"
#include "ringsynth/v1/ringsynth.pb.h"

namespace ringsynth {

struct ClientOptions {
  // HOST:PORT, unix:PATH, or https://HOST:PORT, which turns TLS on.
  std::string address = "127.0.0.1:50051";
  // A bearer token, if the server asks for one.
  std::string token;

  // TLS is on if this is set or any of the PEM texts is. Without `ca_pem`, the
  // system's authorities are trusted.
  bool tls = false;
  std::string ca_pem;
  std::string certificate_pem;
  std::string key_pem;

  // The deadline of a move query or other short call, retries included.
  absl::Duration query_timeout = absl::Seconds(10);
  // The same for calls that may run for long, such as Synthesize.
  absl::Duration job_timeout = absl::InfiniteDuration();
  // For how long to try again when the server is unreachable or goes away.
  absl::Duration retry_for = absl::Seconds(10);
};

// Thread-safe, and cheap to copy: copies share the connection and the pins.
//
// The first strategy that answers for a problem is pinned: later requests that
// name no strategy_id get that one or FAILED_PRECONDITION, whichever server is
// behind the address. A fleet should also set the same id in every request.
class Client {
 public:
  // Returns an error to end the stream with it.
  template <typename Message>
  using Sink = std::function<absl::Status(const Message&)>;
  using ProgressSink = std::function<void(const v1::Progress&)>;

  // Connects at the first call.
  explicit Client(ClientOptions options);

  absl::StatusOr<v1::ResolveResponse> Resolve(v1::ResolveRequest request) const;

  absl::StatusOr<v1::NextMoveResponse> NextMove(
      v1::NextMoveRequest request) const;
  absl::StatusOr<v1::BatchNextMoveResponse> BatchNextMove(
      v1::BatchNextMoveRequest request) const;

  absl::StatusOr<v1::Summary> Synthesize(
      v1::SynthesizeRequest request,
      const ProgressSink& progress = nullptr) const;
  absl::StatusOr<v1::Cell> SweepCell(const v1::SweepCellRequest& request) const;
  // None of these three is tried again once its sink has had a chunk.
  absl::Status ExportFile(v1::ExportFileRequest request,
                          const Sink<v1::FilePiece>& sink) const;
  absl::Status ExportStrategy(
      v1::ExportStrategyRequest request,
      const Sink<v1::ExportStrategyResponse>& sink) const;
  absl::Status ExportEvidence(
      const v1::ExportEvidenceRequest& request,
      const Sink<v1::ExportEvidenceResponse>& sink) const;

  // These two send a large file in as many messages as it takes. Neither is
  // tried again once its sink has had something.
  absl::StatusOr<v1::VerifyReport> Verify(
      v1::VerifyRequest request,
      const Sink<v1::VerifyReport>& each_ring = nullptr) const;
  absl::Status ExportPromela(v1::ExportPromelaRequest request,
                             const Sink<v1::ExportPromelaResponse>& sink) const;

  absl::StatusOr<v1::UploadAlgorithmResponse> UploadAlgorithm(
      const v1::UploadAlgorithmRequest& request) const;

  absl::StatusOr<v1::ExplainResponse> Explain(v1::ExplainRequest request) const;
  absl::StatusOr<v1::SimulateResponse> Simulate(
      v1::SimulateRequest request) const;
  // Not tried again once `sink` has had a chunk.
  absl::Status ExportArena(const v1::ExportArenaRequest& request,
                           const Sink<v1::ExportArenaResponse>& sink) const;

  // A sink starts over if the call has to be tried again.
  absl::StatusOr<v1::ProofReport> Prove(
      const v1::ProveRequest& request,
      const Sink<v1::ProveResponse::Script>& each_script = nullptr) const;
  absl::StatusOr<v1::Generalization> Generalize(
      const v1::GeneralizeRequest& request,
      const Sink<v1::GeneralizeResponse::Round>& each_round = nullptr) const;

  absl::StatusOr<v1::ListArenasResponse> ListArenas() const;
  absl::StatusOr<v1::EvictArenaResponse> EvictArena(
      const v1::EvictArenaRequest& request) const;

  // OK if the standard health service says SERVING. Never tried again.
  absl::Status CheckHealth() const;

 private:
  class Connection;

  std::shared_ptr<Connection> connection_;
};

// What the server has said of an error besides its code and message.
v1::ErrorDetail DetailOf(const absl::Status& error);

// "k3-n10-fsync-moves". Calls carry it in the `ringsynth-problem` header, so
// that a proxy can keep a problem on one replica. It leaves out the starts,
// the method, and all of the model but the scheduler.
std::string ProblemKey(const v1::Problem& problem);

}  // namespace ringsynth
