#include "server/rpc/verify_handlers.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/rpc/algorithm_requests.h"
#include "server/rpc/verify_reports.h"

namespace ringsynth::handlers {
namespace {

constexpr size_t kCharactersInAPiece = 1 << 18;

// A request whose file may go on in further messages.
template <typename Request>
class Upload {
 public:
  Upload(Backend& backend, const Call& call, Reader<Request> read)
      : backend_(backend), call_(call), read_(read) {}

  Request& request() { return request_; }

  absl::Status Begin() {
    if (!read_(request_))
      return BadInput("the stream ended before its first request");
    if (request_.algorithm().source_case() == v1::Algorithm::SOURCE_NOT_SET) {
      return BadInput("algorithm: give one of file and synthesized");
    }
    return CheckBeforeFile(request_.problem());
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

absl::StatusOr<int> LastNodes(const v1::VerifyRequest& request) {
  const int first = request.problem().nodes();
  const int last = request.last_nodes() == 0 ? first : request.last_nodes();
  if (last < first || last > kMaxNodes) {
    return BadInput("last_nodes is ", last, "; it must be from ", first, " to ",
                    kMaxNodes);
  }
  if (last - first >= kMostRings) {
    return OverLimit("the range has ", Counted(last - first + 1, "ring"),
                     "; the limit is ", FormatCount(kMostRings));
  }
  return last;
}

// What a request for either call asks.
struct Question {
  template <typename Request>
  absl::Status Read(Request& request, int last_nodes, const Limits& limits) {
    v1::Algorithm& algorithm = *request.mutable_algorithm();
    if (algorithm.has_file()) {
      ASSIGN_OR_RETURN(FileAndProblem read,
                       FileAndProblem::Read(*algorithm.mutable_file(),
                                            request.problem(), limits));
      problem = std::move(read.problem);
      subject.file = &file.emplace(std::move(read.file));
      if (file->table() != nullptr && last_nodes != problem.ring.nodes) {
        return BadInput("a table is for one ring, not for a range of n");
      }
    } else {
      ASSIGN_OR_RETURN(problem, FromWire(request.problem()));
    }
    if (problem.any_start || problem.last_nodes != 0)
      return ReadForFormations(request, last_nodes);
    // What suits both ends of a range suits all of it.
    for (const int nodes : {last_nodes, problem.ring.nodes}) {
      Problem end = problem;
      end.ring.nodes = nodes;
      if (algorithm.has_synthesized()) {
        ASSIGN_OR_RETURN(subject,
                         SynthesizedSubject(algorithm.synthesized(), end));
      }
      const bool own = request.starts().ByteSizeLong() > 0;
      ASSIGN_OR_RETURN(
          starts, ReadStartChoice(
                      end, own ? request.starts() : request.problem().starts(),
                      request.only_claimed()));
    }
    return absl::OkStatus();
  }

  // The problem's starts are not all served, or not on this very ring, so they
  // give way to those that the strategy claims.
  template <typename Request>
  absl::Status ReadForFormations(const Request& request, int last_nodes) {
    if (problem.last_nodes != 0 && last_nodes > problem.last_nodes) {
      return BadInput("the strategy is for n = ", problem.ring.nodes, " to ",
                      problem.last_nodes, ", not ", last_nodes);
    }
    ASSIGN_OR_RETURN(subject, SynthesizedSubject(
                                  request.algorithm().synthesized(), problem));
    ASSIGN_OR_RETURN(starts, ReadStartChoice(problem, request.starts(),
                                             request.only_claimed()));
    const bool lists =
        !starts.listed.empty() ||
        (problem.last_nodes == 0 && !problem.starts.names().empty());
    if (lists && last_nodes != problem.ring.nodes)
      return BadInput("a list of starts is for one ring, not for a range of n");
    problem = {problem.ring, problem.model, problem.objective};
    return absl::OkStatus();
  }

  Verification Within(Backend& backend, Limits limits) const {
    if (file && file->table()) limits.memory_bytes -= file->table()->bytes();
    return {backend.sources(), subject, starts, std::move(limits)};
  }

  std::optional<rules::AlgorithmFile> file;
  Problem problem;
  Verification::Subject subject;
  StartChoice starts;
};

absl::Status VerifyRings(Backend& backend, v1::VerifyRequest& request,
                         int last_nodes, const Limits& limits,
                         Writer<v1::VerifyResponse> write) {
  Question question;
  absl::Status read = question.Read(request, last_nodes, limits);
  const rules::RuleSet* const set =
      question.file ? question.file->rules() : nullptr;
  v1::VerifyResponse response;
  const auto send = [&](const Finding& ring) {
    *response.mutable_ring() = ToWire(ring, set);
    return write(response);
  };
  Finding all;
  if (read.ok()) {
    ASSIGN_OR_RETURN(all, question.Within(backend, limits)
                              .OnRings(question.problem, last_nodes, send));
  } else {
    // A limit that keeps a table from being read leaves its ring undecided.
    const absl::StatusOr<Problem> asked = FromWire(request.problem());
    if (!IsUndecided(read) || question.file ||
        !request.algorithm().has_file() || !asked.ok())
      return read;
    all = {*asked, asked->ring.nodes, {.cut_by = read}};
    send(all);
  }
  v1::VerifyReport& summary = *response.mutable_summary();
  summary = ToWire(all, set);
  summary.set_starts_from_file(all.coverage.from_file);
  if (set != nullptr)
    summary.mutable_warnings()->Assign(set->warnings.begin(),
                                       set->warnings.end());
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
  ASSIGN_OR_RETURN(const int last_nodes, LastNodes(request));
  if (request.max_states() < 0) {
    return BadInput("max_states is ", request.max_states(),
                    "; it must be 0 or more");
  }
  const Call hurried = WithTimeToAnswer(call);
  Limits limits = backend.JobLimits(hurried);
  if (request.max_states() > 0) limits.states = request.max_states();
  return upload.Then(
      [&] { return VerifyRings(backend, request, last_nodes, limits, write); });
}

absl::Status ExportPromela(Backend& backend, const Call& call,
                           Reader<v1::ExportPromelaRequest> read,
                           Writer<v1::ExportPromelaResponse> write) {
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  Upload upload(backend, call, read);
  RETURN_IF_ERROR(upload.Begin());
  v1::ExportPromelaRequest& request = upload.request();
  return upload.Then([&]() -> absl::Status {
    const Limits limits = backend.JobLimits(call);
    Question question;
    RETURN_IF_ERROR(question.Read(request, request.problem().nodes(), limits));
    if (question.subject.served.last_nodes != 0) {
      return BadInput(
          "a Promela model is for one ring; export the strategy as rules, and "
          "then that file for each ring");
    }
    ASSIGN_OR_RETURN(
        const std::string model,
        question.Within(backend, limits).ToPromela(question.problem));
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
