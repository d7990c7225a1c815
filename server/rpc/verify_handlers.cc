#include "server/rpc/verify_handlers.h"

#include "common/base/status.h"
#include "common/wire/wire.h"
#include "server/rpc/verification.h"
#include "server/rpc/verify_reports.h"

namespace ringsynth::handlers {
namespace {

constexpr int kMostRings = 10'000;
constexpr size_t kCharactersInAPiece = 1 << 18;

// A request whose file may go on in further messages.
template <typename Request>
class Upload {
 public:
  Upload(Backend& backend, const Call& call, Reader<Request> read)
      : backend_(backend), call_(call), read_(read) {}

  Request& request() { return request_; }

  absl::Status Begin() {
    if (read_(request_)) return absl::OkStatus();
    return BadInput("the stream ended before its first request");
  }

  // Runs `work` as a job, with the whole file. A small file is read first, so
  // that a slow client holds no job's place. A large one needs the job's
  // memory.
  absl::Status Then(absl::FunctionRef<absl::Status()> work) {
    RETURN_IF_ERROR(ReadPast(4 << 20));
    return backend_.RunJob(call_, [&] {
      RETURN_IF_ERROR(ReadPast(rules::kMaxFileBytes));
      // A call that was cut off ends its stream too, with part of the file.
      return call_.stop() ? absl::CancelledError("cancelled") : work();
    });
  }

 private:
  int64_t size() const { return request_.algorithm().file().content().size(); }

  absl::Status ReadPast(int64_t bytes) {
    for (Request more; size() <= bytes && !ended_;) {
      ended_ = !read_(more);
      if (!ended_) RETURN_IF_ERROR(Append(more));
    }
    return absl::OkStatus();
  }

  absl::Status Append(Request& more) {
    const auto content = [](Request& of) -> std::string& {
      return *of.mutable_algorithm()->mutable_file()->mutable_content();
    };
    const bool both_files =
        request_.algorithm().has_file() && more.algorithm().has_file();
    const std::string piece = std::exchange(content(more), "");
    Request bare;
    content(bare);
    if (!both_files || more.ByteSizeLong() != bare.ByteSizeLong()) {
      return BadInput(
          "a request after the first may only go on with "
          "algorithm.file.content");
    }
    content(request_) += piece;
    RETURN_IF_ERROR(rules::CheckFileSize(size()));
    // Decoding holds the bytes, and up to three times as much text.
    const int64_t memory = backend_.JobLimits(call_).memory_bytes;
    if (4 * size() <= memory) return absl::OkStatus();
    return OverLimit("the file needs more than the memory limit of ",
                     FormatBytes(memory), " for a job");
  }

  Backend& backend_;
  const Call& call_;
  const Reader<Request> read_;
  Request request_;
  bool ended_ = false;
};

absl::StatusOr<Problem> LastProblem(Problem problem, int last_nodes) {
  if (last_nodes == 0) return problem;
  const int first = problem.ring.nodes;
  if (last_nodes < first || last_nodes > kMaxNodes) {
    return BadInput("last_nodes is ", last_nodes, "; it must be from ", first,
                    " to ", kMaxNodes);
  }
  if (last_nodes - first >= kMostRings) {
    return OverLimit("the range has ", Counted(last_nodes - first + 1, "ring"),
                     "; the limit is ", FormatCount(kMostRings));
  }
  problem.ring.nodes = last_nodes;
  return problem;
}

absl::Status VerifyRings(Verification& verification, const Problem& first,
                         const Problem& last, int64_t max_states,
                         Writer<v1::VerifyResponse> write) {
  const absl::Status read = verification.ReadFile(first.ring);
  if (!IsUndecided(read)) RETURN_IF_ERROR(read);
  if (verification.table() != nullptr && first != last) {
    return BadInput("a table is for one ring, not for a range of n");
  }
  v1::VerifyReport summary;
  v1::VerifyResponse response;
  int skipped = 0;
  for (Problem problem = first;
       problem <= last && summary.undecided_reason().empty();
       ++problem.ring.nodes) {
    if (verification.Skips(problem.ring)) {
      ++skipped;
      continue;
    }
    absl::StatusOr<check::Report> report = check::Report{.cut_by = read};
    if (read.ok()) report = verification.Verify(problem, max_states);
    RETURN_IF_ERROR(report.status());
    v1::VerifyReport& ring = *response.mutable_ring();
    ring = ToWire(problem, *report, verification.rule_set());
    ring.set_strategy_id(verification.strategy_id());
    AddRing(ring, summary);
    if (!write(response)) return absl::CancelledError("cancelled");
  }
  if (!summary.has_problem()) return Verification::NoRings();
  summary.set_skipped_rings(skipped);
  summary.set_starts_from_file(verification.StartsFromFile());
  *response.mutable_summary() = std::move(summary);
  write(response);
  return absl::OkStatus();
}

}  // namespace

absl::Status Verify(Backend& backend, const Call& call,
                    Reader<v1::VerifyRequest> read,
                    Writer<v1::VerifyResponse> write) {
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  Upload upload(backend, call, read);
  RETURN_IF_ERROR(upload.Begin());
  v1::VerifyRequest& request = upload.request();
  ASSIGN_OR_RETURN(const Problem first, FromWire(request.problem()));
  ASSIGN_OR_RETURN(const Problem last,
                   LastProblem(first, request.last_nodes()));
  if (request.max_states() < 0) {
    return BadInput("max_states is ", request.max_states(),
                    "; it must be 0 or more");
  }
  const Call hurried = WithTimeToAnswer(call);
  Verification verification(backend, hurried, *request.mutable_algorithm(),
                            request.starts(), request.problem());
  // What suits both ends of a range suits all of it.
  RETURN_IF_ERROR(verification.Check(first));
  RETURN_IF_ERROR(verification.Check(last));
  return upload.Then([&] {
    return VerifyRings(verification, first, last, request.max_states(), write);
  });
}

absl::Status ExportPromela(Backend& backend, const Call& call,
                           Reader<v1::ExportPromelaRequest> read,
                           Writer<v1::ExportPromelaResponse> write) {
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  Upload upload(backend, call, read);
  RETURN_IF_ERROR(upload.Begin());
  v1::ExportPromelaRequest& request = upload.request();
  ASSIGN_OR_RETURN(const Problem problem, FromWire(request.problem()));
  Verification verification(backend, call, *request.mutable_algorithm(),
                            request.starts(), request.problem());
  RETURN_IF_ERROR(verification.Check(problem));
  return upload.Then([&]() -> absl::Status {
    RETURN_IF_ERROR(verification.ReadFile(problem.ring));
    ASSIGN_OR_RETURN(const std::string model, verification.ToPromela(problem));
    v1::ExportPromelaResponse piece;
    for (absl::string_view rest = model; !rest.empty();) {
      piece.set_text(
          std::string(rules::FirstCharacters(rest, kCharactersInAPiece)));
      if (!write(piece)) return absl::CancelledError("cancelled");
      rest.remove_prefix(piece.text().size());
    }
    return absl::OkStatus();
  });
}

}  // namespace ringsynth::handlers
