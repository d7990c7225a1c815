#include "server/rpc/verify_handlers.h"

#include <numeric>

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/wire/wire.h"
#include "server/rpc/conclusions.h"
#include "server/rpc/pieces.h"
#include "server/rpc/verify_reports.h"
#include "server/serving/verification.h"

namespace ringsynth::handlers {
namespace {

// A request whose file may go on in further messages.
template <typename Request>
class Intake {
 public:
  Intake(Backend& backend, const Call& call, Reader<Request> read)
      : backend_(backend), call_(call), read_(read) {}

  Request& request() { return request_; }

  absl::Status Begin() {
    if (!read_(request_))
      return BadInput("the stream ended before its first request");
    if (request_.algorithm().source_case() == v1::Algorithm::SOURCE_NOT_SET) {
      return BadInput("algorithm: give one of file and synthesized");
    }
    if constexpr (requires { request_.graphs(); }) {
      if (v1::Problem first = request_.problem();
          first.graphs().empty() && !request_.graphs().empty()) {
        *first.mutable_graphs() = request_.graphs();
        return CheckBeforeFile(first);
      }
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

// The sizes of the rings of a request, or else its graphs.
struct Places {
  std::vector<int> rings;
  std::vector<Graph> graphs;
};

absl::StatusOr<std::vector<int>> RingsOf(const v1::VerifyRequest& request) {
  ASSIGN_OR_RETURN(const int first, NodesIn(request.problem()));
  const int last = request.last_nodes() == 0 ? first : request.last_nodes();
  if (last < first || last > kMaxNodes) {
    return BadInput("last_nodes is ", last, "; it must be from ", first, " to ",
                    kMaxNodes);
  }
  std::vector<int> rings(request.listed_nodes().begin(),
                         request.listed_nodes().end());
  const int64_t count = rings.empty() ? last - first + 1 : std::ssize(rings);
  if (count > kMostRings) {
    return OverLimit("the range has ", Counted(count, "ring"),
                     "; the limit is ", FormatCount(kMostRings));
  }
  if (rings.empty()) {
    rings.resize(count);
    std::iota(rings.begin(), rings.end(), first);
  }
  if (rings.front() == first && rings.back() == last &&
      std::ranges::adjacent_find(rings, std::greater_equal()) == rings.end()) {
    return rings;
  }
  return BadInput("listed_nodes must ascend from problem.nodes to last_nodes");
}

// Leaves the problem with the first graph alone, if it is not to choose a
// strategy for them all.
absl::StatusOr<Places> TakePlaces(v1::VerifyRequest& request) {
  v1::Problem& problem = *request.mutable_problem();
  v1::Problem all = problem;
  if (!request.graphs().empty()) *all.mutable_graphs() = request.graphs();
  Places places;
  ASSIGN_OR_RETURN(places.graphs, GraphsIn(all));
  if (places.graphs.empty()) {
    if (!request.graphs().empty())
      return BadInput("graphs: rings go into problem.nodes and last_nodes");
    ASSIGN_OR_RETURN(places.rings, RingsOf(request));
    return places;
  }
  if (request.last_nodes() != 0 || !request.listed_nodes().empty())
    return BadInput(
        "last_nodes and listed_nodes are for rings, and do not go with graphs");
  if (problem.graphs().empty() || request.algorithm().has_file() ||
      AlgorithmStore::IsId(request.algorithm().synthesized().strategy_id())) {
    problem.clear_nodes();
    problem.clear_graphs();
    problem.add_graphs(places.graphs[0].Name());
  }
  return places;
}

// What a request for either call asks.
struct Examination {
  template <typename Request>
  absl::Status Read(Backend& backend, const Call& call, Request& request,
                    const Places& places) {
    v1::Algorithm& algorithm = *request.mutable_algorithm();
    const v1::Problem& asked = request.problem();
    ASSIGN_OR_RETURN(question,
                     algorithm.has_file()
                         ? QuestionOf(asked, *algorithm.mutable_file(),
                                      backend.JobLimits(call))
                         : ReadQuestion(backend, call, asked,
                                        algorithm.synthesized().strategy_id()));
    problem = question.problem;
    method = asked.method();
    const bool own = request.starts().ByteSizeLong() > 0;
    RETURN_IF_ERROR(ReadStrategy(algorithm.synthesized().scheduler(), own));
    as_served = !request.only_claimed() &&
                (!own || request.starts().SerializeAsString() ==
                             asked.starts().SerializeAsString());
    if (!places.graphs.empty()) return ReadForGraphs(request, places.graphs);
    const int last_nodes = places.rings.back();
    if (question.file && question.file->table() != nullptr &&
        last_nodes != problem.ring.nodes) {
      return BadInput("a table is for one ring, not for a range of n");
    }
    if (problem.any_start || problem.last_nodes != 0)
      return ReadForFormations(request, last_nodes);
    // What suits both ends of a range suits all of it.
    for (const int nodes : {last_nodes, problem.ring.nodes}) {
      Question end = question;
      end.problem.ring.nodes = nodes;
      ASSIGN_OR_RETURN(
          starts,
          ReadStartChoice(end.problem, own ? request.starts() : asked.starts(),
                          request.only_claimed()));
      if (own)
        RETURN_IF_ERROR(
            ReadStartChoice(end.problem, asked.starts(), false).status());
      RETURN_IF_ERROR(In("algorithm.synthesized", Resolve(end).status()));
    }
    return absl::OkStatus();
  }

  template <typename Request>
  absl::Status ReadForGraphs(const Request& request,
                             const std::vector<Graph>& graphs) {
    const std::vector<Graph> served = problem.Graphs();
    for (Model model = problem.model; const Graph& graph : graphs) {
      model.graph = graph;
      RETURN_IF_ERROR(model.Check(problem.ring.robots));
      if (question.file) RETURN_IF_ERROR(question.file->CheckRunsOn(graph));
      if (problem.several() && !std::ranges::binary_search(served, graph))
        return BadInput("the strategy is not for ", graph.Describe());
    }
    // A start that names no graph is on each of them.
    Problem on_all = problem.On(graphs[0].nodes(), graphs[0]);
    on_all.more_graphs.assign(graphs.begin() + 1, graphs.end());
    const v1::StartSet& asked = request.problem().starts();
    const bool own = request.starts().ByteSizeLong() > 0 || problem.any_start;
    ASSIGN_OR_RETURN(starts,
                     ReadStartChoice(on_all, own ? request.starts() : asked,
                                     request.only_claimed()));
    if (!problem.several() && question.problem.starts.listed()) {
      RETURN_IF_ERROR(ReadStarts(asked, on_all));
      question.problem.starts = on_all.starts;
      if (problem.starts.listed()) problem.starts = on_all.starts;
    }
    if (problem.any_start)
      problem = {problem.ring, problem.model, problem.objective};
    return absl::OkStatus();
  }

  std::vector<Problem> On(const Places& places) const {
    std::vector<Problem> all;
    all.reserve(places.rings.size() + places.graphs.size());
    for (const int nodes : places.rings) all.push_back(problem.On(nodes, {}));
    for (const Graph& graph : places.graphs)
      all.push_back(problem.On(graph.nodes(), graph));
    return all;
  }

  // `own` says that the request has starts besides the problem's.
  absl::Status ReadStrategy(v1::Scheduler made_for, bool own) {
    ASSIGN_OR_RETURN(
        const Resolution as_run,
        ringsynth::Resolve({problem, question.method, "", question.file}));
    // A report repeats only those starts that a strategy is made for.
    if (question.file ? problem.model != Model{Scheduler::kAsync}
                      : !as_run.key.problem.starts.chosen()) {
      problem.starts = {};
      if (own && made_for != v1::SCHEDULER_UNSPECIFIED && !question.file)
        question.problem.starts = {};
    }
    if (made_for == v1::SCHEDULER_UNSPECIFIED || question.file)
      return absl::OkStatus();
    ASSIGN_OR_RETURN(question.problem.model.scheduler,
                     In("algorithm.synthesized", FromWire(made_for)));
    return In("algorithm.synthesized", question.problem.Check());
  }

  // The problem's starts are not all served, or not on this very ring, so they
  // give way to those that the strategy claims.
  template <typename Request>
  absl::Status ReadForFormations(const Request& request, int last_nodes) {
    if (problem.last_nodes != 0 && last_nodes > problem.last_nodes) {
      return BadInput("the strategy is for n = ", problem.ring.nodes, " to ",
                      problem.last_nodes, ", not ", last_nodes);
    }
    ASSIGN_OR_RETURN(starts, ReadStartChoice(problem, request.starts(),
                                             request.only_claimed()));
    const bool lists = !starts.listed.empty() ||
                       (problem.last_nodes == 0 && problem.starts.listed());
    if (lists && last_nodes != problem.ring.nodes)
      return BadInput("a list of starts is for one ring, not for a range of n");
    problem = {problem.ring, problem.model, problem.objective};
    method = v1::METHOD_UNSPECIFIED;
    return absl::OkStatus();
  }

  Verification Within(Backend& backend, Limits limits) const {
    if (question.file && question.file->table())
      limits.memory_bytes -= question.file->table()->bytes();
    return {backend.sources(), question, starts, std::move(limits)};
  }

  // So that queries about an uploaded file can say so.
  void Remember(Backend& backend, const VerifiedRings& ring) const {
    const std::optional<FileVerdict> verdict = FileVerdictOf(ring);
    if (!question.file || question.pin.empty() || !as_served || !verdict)
      return;
    // A claim of no other start than the gathered one is refused as empty.
    if (ring.only_gathered && verdict->holds && starts.listed.empty() &&
        ring.problem.ring.robots > 1) {
      return;
    }
    backend.algorithms().Record(
        question.pin,
        question.problem.On(ring.last_nodes, ring.problem.model.graph),
        *verdict);
  }

  v1::VerifyReport ReportOn(const VerifiedRings& verified) const {
    v1::VerifyReport report = ToWire(verified, rules());
    report.mutable_problem()->set_method(method);
    return report;
  }

  const rules::RuleSet* rules() const {
    return question.file ? question.file->rules() : nullptr;
  }

  Question question;  // Whose algorithm it is.
  Problem problem;    // In which it is run.
  v1::Method method = v1::METHOD_UNSPECIFIED;
  StartChoice starts;
  bool as_served = false;  // The starts are those of the question.
};

absl::Status VerifyRings(Backend& backend, const Call& call,
                         v1::VerifyRequest& request, const Places& places,
                         Writer<v1::VerifyResponse> write) {
  Limits limits = backend.JobLimits(call);
  if (request.max_states() > 0) limits.states = request.max_states();
  Examination examination;
  absl::Status read = examination.Read(backend, call, request, places);
  v1::VerifyResponse response;
  const auto send = [&](const VerifiedRings& ring) {
    examination.Remember(backend, ring);
    *response.mutable_ring() = examination.ReportOn(ring);
    return write(response);
  };
  VerifiedRings all;
  if (read.ok()) {
    ASSIGN_OR_RETURN(all, examination.Within(backend, limits)
                              .OnRings(examination.On(places), send));
  } else {
    // A limit that keeps a table from being read leaves its ring undecided.
    const absl::StatusOr<Problem> asked = FromWire(request.problem());
    if (!IsUndecided(read) || examination.question.file ||
        !request.algorithm().has_file() || !asked.ok())
      return read;
    all = {*asked, asked->ring.nodes, asked->Graphs(), {.cut_by = read}};
    send(all);
  }
  v1::VerifyReport& summary = *response.mutable_summary();
  summary = examination.ReportOn(all);
  summary.set_starts_from_file(all.coverage.from_file);
  for (const int nodes : request.listed_nodes()) {
    if (nodes >= all.problem.ring.nodes && nodes <= all.last_nodes)
      summary.add_listed_nodes(nodes);
  }
  if (const rules::RuleSet* set = examination.rules())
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
  Intake intake(backend, call, read);
  RETURN_IF_ERROR(intake.Begin());
  v1::VerifyRequest& request = intake.request();
  ASSIGN_OR_RETURN(const Places places, TakePlaces(request));
  if (request.max_states() < 0) {
    return BadInput("max_states is ", request.max_states(),
                    "; it must be 0 or more");
  }
  const Call hurried = WithTimeToAnswer(call);
  return intake.Then(
      [&] { return VerifyRings(backend, hurried, request, places, write); });
}

absl::Status ExportPromela(Backend& backend, const Call& call,
                           Reader<v1::ExportPromelaRequest> read,
                           Writer<v1::ExportPromelaResponse> write) {
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  Intake intake(backend, call, read);
  RETURN_IF_ERROR(intake.Begin());
  v1::ExportPromelaRequest& request = intake.request();
  return intake.Then([&]() -> absl::Status {
    Examination examination;
    ASSIGN_OR_RETURN(const int nodes, NodesIn(request.problem()));
    ASSIGN_OR_RETURN(const auto graphs, GraphsIn(request.problem()));
    RETURN_IF_ERROR(
        examination.Read(backend, call, request, {{nodes}, graphs}));
    if (examination.question.problem.several()) {
      const char* const one = graphs.empty() ? "ring" : "graph";
      return BadInput(
          "a Promela model is for one ", one,
          "; export the strategy as rules, and then that file for each ", one);
    }
    Pieces pieces(write);
    v1::Conclusion& conclusion = *pieces.next().mutable_conclusion();
    ASSIGN_OR_RETURN(const std::string model,
                     examination.Within(backend, backend.JobLimits(call))
                         .ToPromela(examination.problem,
                                    [&](const ServedStrategy& strategy) {
                                      conclusion = ConclusionOf(strategy);
                                    }));
    conclusion.set_verdict(v1::Conclusion::VERDICT_UNDECIDED);
    conclusion.set_scope(v1::Conclusion::SCOPE_LISTED);
    return pieces.End(Caveat(conclusion, "/* ", " */") + model);
  });
}

absl::Status UploadAlgorithm(Backend& backend, const Call& call,
                             const v1::UploadAlgorithmRequest& request,
                             v1::UploadAlgorithmResponse& response) {
  if (!request.has_file()) return BadInput("give a file");
  RETURN_IF_ERROR(CheckBeforeFile(request.problem()));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  return backend.RunJob(call, [&]() -> absl::Status {
    v1::AlgorithmFile copy = request.file();
    ASSIGN_OR_RETURN(
        const Question question,
        QuestionOf(request.problem(), copy, backend.JobLimits(call)));
    *response.mutable_problem() = SpelledOut(question.problem);
    ASSIGN_OR_RETURN(*response.mutable_strategy_id(),
                     backend.algorithms().Add(request.file().content()));
    response.set_stored(backend.algorithms().durable());
    return absl::OkStatus();
  });
}

}  // namespace ringsynth::handlers
