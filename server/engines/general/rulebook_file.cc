#include "server/engines/general/rulebook_file.h"

#include <xxhash.h>

#include <bit>
#include <cstring>

#include "absl/strings/match.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/model/graph_text.h"
#include "common/model/readings.h"

namespace ringsynth {
namespace {

constexpr absl::string_view kRulebookMagic = "RINGRUL\n";
// It has the size of the problem next, and after the header the graphs.
constexpr int32_t kRulebookVersion = 2;
// From the version to the number of listed starts.
constexpr size_t kRulebookHeaderWords = 16;

static_assert(std::endian::native == std::endian::little);

class WordWriter {
 public:
  // As 32 bits each.
  template <typename... Values>
  void Words(Values... values) {
    (Raw(static_cast<int32_t>(values)), ...);
  }

  template <typename T>
  void Raw(T value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  }

  void Start(const Placement& start) {
    if (!graphs.empty())
      Words(std::ranges::lower_bound(graphs, start.graph) - graphs.begin());
    const std::vector<int>& places = graphs.empty() ? start.gaps : start.nodes;
    for (size_t i = 0; i < places.size(); ++i)
      Words(places[i], start.lights.empty() ? 0 : start.lights[i]);
  }

  void Text(absl::string_view text) {
    Words(text.size());
    absl::StrAppend(&bytes, text,
                    std::string(-text.size() % sizeof(int32_t), '\0'));
  }

  void Indices(const std::vector<int>& indices) {
    Words(indices.size());
    for (const int index : indices) Words(index);
  }

  std::vector<Graph> graphs;
  std::string bytes{kRulebookMagic};
};

// A value that is missing or out of range reads as the least, and spoils ok().
class WordReader {
 public:
  explicit WordReader(absl::string_view bytes) : rest_(bytes) {
    ok_ = absl::ConsumePrefix(&rest_, kRulebookMagic);
  }

  template <typename T>
  T Raw() {
    T value{};
    const size_t got =
        rest_.copy(reinterpret_cast<char*>(&value), sizeof value);
    rest_.remove_prefix(got);
    ok_ &= got == sizeof value;
    return value;
  }

  int Between(int least, int most) {
    const auto value = Raw<int32_t>();
    ok_ &= least <= value && value <= most;
    return ok_ ? value : least;
  }

  template <typename T>
  T UpTo(T last) {
    return static_cast<T>(Between(0, static_cast<int>(last)));
  }

  // Of things that take a word or more each.
  int Count() {
    return UpTo(static_cast<int>(
        std::min<size_t>(rest_.size() / sizeof(int32_t), INT32_MAX)));
  }

  Colour Light(const Model& model) { return UpTo<Colour>(model.colours - 1); }

  Placement Start(Ring ring, const Model& model) {
    Placement start;
    if (!graphs.empty())
      start.graph = graphs[UpTo(static_cast<int>(graphs.size()) - 1)];
    for (int i = 0; i < ring.robots; ++i) {
      if (graphs.empty()) {
        start.gaps.push_back(Between(-1, ring.nodes));
      } else {
        start.nodes.push_back(UpTo(start.graph.nodes() - 1));
      }
      start.lights.push_back(Light(model));
    }
    if (std::ranges::max(start.lights) == 0) start.lights.clear();
    Require(graphs.empty() ? CheckOneTurn(ring, start.gaps).ok()
                           : std::ranges::is_sorted(start.nodes));
    return start;
  }

  std::string Text() {
    const size_t size =
        UpTo(static_cast<int>(std::min<size_t>(rest_.size(), INT32_MAX)));
    std::string text(rest_.substr(0, size));
    rest_ = absl::ClippedSubstr(rest_, size + -size % sizeof(int32_t));
    return text;
  }

  std::vector<int> Indices(int size) {
    std::vector<int> indices(Count());
    for (int& index : indices) index = UpTo(size - 1);
    return indices;
  }

  void Require(bool condition) { ok_ &= condition; }
  bool ok() const { return ok_; }
  size_t bytes_left() const { return rest_.size(); }

  std::vector<Graph> graphs;

 private:
  absl::string_view rest_;
  bool ok_;
};

// The problem without its list of starts, and the length of that list.
std::pair<Problem, int> ReadRulebookHeader(WordReader& in) {
  in.Between(kGeneralRules, kGeneralRules);
  Problem problem;
  problem.ring.robots = in.Between(1, search::general::kMostRobots);
  problem.ring.nodes = in.Between(2, search::general::kMostGraphNodes);
  problem.last_nodes = in.UpTo(search::general::kMostNodes);
  Model& model = problem.model;
  model.scheduler = in.UpTo(Scheduler::kRoundRobin);
  model.task = in.UpTo(Task::kExclusivePerpetual);
  model.sensor.multiplicity = in.UpTo(Multiplicity::kNone);
  model.sensor.visibility = in.UpTo(kMaxVisibility);
  model.sensor.chirality = in.UpTo(true);
  model.colours = in.Between(1, kMaxColours);
  model.crashes = in.UpTo(problem.ring.robots - 1);
  problem.objective = in.UpTo(Objective::kRounds);
  problem.any_start = in.UpTo(true);
  const StartSet::Kind kind = in.UpTo(StartSet::Kind::kAperiodicTowerFree);
  const int listed = in.UpTo(kMostListedStarts);
  in.Require((kind == StartSet::Kind::kListed) == (listed > 0));
  if (listed == 0) problem.starts = StartSet(kind);
  return {std::move(problem), listed};
}

void ReadLaterModel(WordReader& in, Problem& problem) {
  problem.model.sensor.opaque = in.UpTo(true);
  problem.model.exclusive = in.UpTo(true);
  std::vector<std::string> names(in.Count());
  for (std::string& name : names) name = in.Text();
  in.graphs = ParseGraphs(names).value_or(std::vector<Graph>());
  in.Require(in.graphs.size() == names.size());
  if (in.graphs.empty()) return;
  problem.model.graph = in.graphs[0];
  problem.more_graphs.assign(in.graphs.begin() + 1, in.graphs.end());
  in.Require(problem.ring.nodes == in.graphs[0].nodes());
}

absl::StatusOr<Problem> ReadRulebookProblem(WordReader& in) {
  const auto version = in.Raw<uint32_t>();
  if (in.ok() && version > kRulebookVersion) {
    return absl::FailedPreconditionError(absl::StrCat(
        "format version ", version, " is newer than ", kRulebookVersion));
  }
  in.Require(version >= 1);
  if (version == kRulebookVersion) in.Raw<uint32_t>();
  auto [problem, count] = ReadRulebookHeader(in);
  if (version == kRulebookVersion) ReadLaterModel(in, problem);
  in.Require(search::general::AdmitSize(problem.ring.robots, problem.ring.nodes,
                                        problem.model)
                 .ok());
  std::vector<Placement> listed;
  while (in.ok() && std::ssize(listed) < count)
    listed.push_back(in.Start(problem.ring, problem.model));
  if (!listed.empty()) problem.starts = StartSet::OfNames(std::move(listed));
  if (in.ok() && problem.Check().ok()) return std::move(problem);
  return absl::DataLossError("the header is damaged or cut off");
}

Rulebook::Start ReadStartFindings(WordReader& in, const Problem& problem,
                                  int starts) {
  Rulebook::Start start{in.Between(
      problem.ring.nodes,
      in.graphs.empty() ? problem.most_nodes() : in.graphs.back().nodes())};
  start.start = in.Start({problem.ring.robots, start.nodes}, problem.model);
  start.outlook = in.UpTo(Outlook::kUndecided);
  if (const auto cost = in.Raw<int64_t>(); cost >= 0) start.cost = cost;
  start.rivals = in.Indices(starts);
  return start;
}

ObservationRule ReadRule(WordReader& in, const Problem& problem) {
  const Model& model = problem.model;
  const int reach = model.sensor.visibility;
  ObservationRule rule;
  Observation& seen = rule.seen;
  seen.nodes = reach > 0 ? 0 : problem.ring.nodes;
  seen.light = in.Light(model);
  const bool on_ring = in.graphs.empty();
  rule.action = {in.UpTo(on_ring ? Move::kEither : MoveThrough(kMaxDegree - 1)),
                 in.Light(model)};
  if (!on_ring) seen.place = in.UpTo(std::max(seen.nodes - 1, 0));
  const int farthest =
      std::max(reach, Offset{model.patch().Height(), 0}.Packed());
  for (int left = in.Count(); left > 0 && in.ok(); --left) {
    seen.sightings.push_back(
        {in.Between(-farthest, reach > 0 ? farthest : seen.nodes - 1),
         on_ring ? in.Light(model) : in.UpTo(Sighting::kWall),
         static_cast<int16_t>(in.Between(1, problem.ring.robots))});
  }
  in.Require(std::ranges::is_sorted(seen.sightings) &&
             std::ranges::any_of(seen.sightings,
                                 [&](const Sighting& own) {
                                   return own.offset == 0 &&
                                          own.colour == seen.light;
                                 }) &&
             (on_ring || Suits(model, seen, rule.action.move)));
  return rule;
}

}  // namespace

bool IsRulebookFile(absl::string_view first_bytes) {
  return absl::StartsWith(first_bytes, kRulebookMagic);
}

std::string EncodeRulebook(const Rulebook& book) {
  RINGSYNTH_CHECK(book.complete());
  const Problem& problem = book.problem();
  const Model& model = problem.model;
  const bool later = search::general::NeedsLaterFormats(model);
  const std::vector<Placement> listed = problem.starts.Listed();
  WordWriter out{problem.Graphs()};
  out.Words(later ? kRulebookVersion : 1);
  const size_t size_at = out.bytes.size();
  if (later) out.Words(0);
  out.Words(kGeneralRules, problem.ring.robots, problem.ring.nodes,
            problem.last_nodes, model.scheduler, model.task,
            model.sensor.multiplicity, model.sensor.visibility,
            model.sensor.chirality, model.colours, model.crashes,
            problem.objective, problem.any_start, problem.starts.kind(),
            listed.size());
  if (later) {
    out.Words(model.sensor.opaque, model.exclusive, out.graphs.size());
    for (const Graph& graph : out.graphs) out.Text(graph.Name());
  }
  for (const Placement& start : listed) out.Start(start);
  if (const auto size = static_cast<uint32_t>(out.bytes.size()); later)
    std::memcpy(&out.bytes[size_at], &size, sizeof size);

  const Rulebook::Findings& findings = book.findings();
  out.Words(findings.verdict == Solvability::kImpossible, findings.largest,
            findings.starts.size());
  for (const Rulebook::Start& start : findings.starts) {
    out.Words(start.nodes);
    out.Start(start.start);
    out.Words(start.outlook);
    out.Raw<int64_t>(start.cost.value_or(-1));
    out.Indices(start.rivals);
  }
  out.Indices(findings.blamed);
  out.Words(findings.rules.size());
  for (const auto& [seen, action] : findings.rules) {
    out.Words(seen.light, action.move, action.light);
    if (!out.graphs.empty()) out.Words(seen.place);
    out.Words(seen.sightings.size());
    for (const auto [offset, colour, robots] : seen.sightings)
      out.Words(offset, colour, robots);
  }
  out.Raw<uint64_t>(XXH64(out.bytes.data(), out.bytes.size(), 0));
  return std::move(out.bytes);
}

size_t RulebookProblemBytes(absl::string_view first_bytes) {
  WordReader in(first_bytes);
  if (in.Raw<uint32_t>() == kRulebookVersion) {
    constexpr int kMostBytes = 4 << 20;
    return in.Between(static_cast<int>(first_bytes.size()) / 2, kMostBytes);
  }
  const auto [problem, listed] = ReadRulebookHeader(in);
  return kRulebookMagic.size() +
         sizeof(int32_t) *
             (kRulebookHeaderWords + size_t{2} * problem.ring.robots * listed);
}

absl::StatusOr<Problem> ProblemInRulebook(absl::string_view bytes) {
  WordReader in(bytes);
  return ReadRulebookProblem(in);
}

absl::StatusOr<Rulebook> DecodeRulebook(absl::string_view bytes) {
  WordReader in(bytes);
  ASSIGN_OR_RETURN(Problem problem, ReadRulebookProblem(in));
  Rulebook::Findings findings;
  findings.verdict =
      in.UpTo(true) ? Solvability::kImpossible : Solvability::kPossible;
  findings.largest = in.UpTo(true);
  const int starts = in.Between(1, kMostListedStarts);
  while (in.ok() && std::ssize(findings.starts) < starts)
    findings.starts.push_back(ReadStartFindings(in, problem, starts));
  findings.blamed = in.Indices(starts);
  for (int left = in.Count(); left > 0 && in.ok(); --left)
    findings.rules.push_back(ReadRule(in, problem));
  in.Require(std::ranges::is_sorted(findings.rules, std::less(),
                                    &ObservationRule::seen));
  if (!in.ok()) return absl::DataLossError("the answer is damaged or cut off");
  const uint64_t expected =
      XXH64(bytes.data(), bytes.size() - in.bytes_left(), 0);
  if (in.Raw<uint64_t>() != expected || !in.ok() || in.bytes_left() > 0)
    return absl::DataLossError("the checksum does not match");
  return Rulebook(std::move(problem), std::move(findings));
}

}  // namespace ringsynth
