// The calls that upload an algorithm.
#include <optional>

#include "client/library/connection.h"

namespace ringsynth {
namespace {

// The request, with no more than the first piece of its file; then the rest.
template <typename Request>
std::vector<Request> InPieces(Request request) {
  constexpr size_t kPieceBytes = 1 << 20;
  const auto content = [](Request& of) -> std::string& {
    return *of.mutable_algorithm()->mutable_file()->mutable_content();
  };
  std::vector<Request> pieces(1);
  const std::string& whole = request.algorithm().file().content();
  for (size_t at = kPieceBytes; at < whole.size(); at += kPieceBytes) {
    content(pieces.emplace_back()) = whole.substr(at, kPieceBytes);
  }
  if (pieces.size() > 1) content(request) = whole.substr(0, kPieceBytes);
  pieces[0] = std::move(request);
  return pieces;
}

// One attempt, as Connection::Call wants it. The sink's error goes to `sunk`.
template <typename Request, typename Response>
grpc::Status Exchange(grpc::ClientContext& context,
                      grpc::ClientReaderWriter<Request, Response>& stream,
                      const std::vector<Request>& pieces,
                      const Client::Sink<Response>& sink, absl::Status& sunk,
                      bool& final) {
  for (const Request& piece : pieces) {
    if (!stream.Write(piece)) break;  // Finish() says why.
  }
  stream.WritesDone();
  for (Response response; sunk.ok() && stream.Read(&response);) {
    sunk = sink(response);
    final = true;
  }
  if (!sunk.ok()) context.TryCancel();
  return stream.Finish();
}

}  // namespace

template <typename Request, typename Response>
absl::Status Client::Connection::Upload(TwoWay<Request, Response> method,
                                        Request request,
                                        const Sink<Response>& sink) {
  const std::vector<Request> pieces = InPieces(std::move(request));
  absl::Status sunk;
  const absl::Status status =
      Call(Kind::kJob, KeyOf(pieces[0]),
           [&](grpc::ClientContext& context, bool& final) {
             return Exchange(context, *(stub_.*method)(&context), pieces, sink,
                             sunk, final);
           });
  return sunk.ok() ? status : sunk;
}

absl::StatusOr<v1::VerifyReport> Client::Verify(
    v1::VerifyRequest request, const Sink<v1::VerifyReport>& each_ring) const {
  std::optional<v1::VerifyReport> summary;
  const Sink<v1::VerifyResponse> sink = [&](const auto& response) {
    if (response.has_summary()) summary = response.summary();
    return response.has_ring() && each_ring ? each_ring(response.ring())
                                            : absl::OkStatus();
  };
  absl::Status status =
      connection_->Upload(&Connection::Stub::Verify, std::move(request), sink);
  if (!status.ok()) return status;
  if (!summary) return absl::DataLossError("the server sent no verdict");
  return *std::move(summary);
}

absl::Status Client::ExportPromela(
    v1::ExportPromelaRequest request,
    const Sink<v1::ExportPromelaResponse>& sink) const {
  return connection_->Upload(&Connection::Stub::ExportPromela,
                             std::move(request), sink);
}

}  // namespace ringsynth
