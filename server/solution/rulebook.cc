#include "server/solution/rulebook.h"

#include <numeric>
#include <set>

#include "common/base/digest.h"
#include "common/ring/names.h"
#include "common/ring/observation_text.h"

namespace ringsynth {
namespace {

namespace general = synth::general;

constexpr size_t kMostBlamedInAMessage = 8;

std::vector<Placement> ListedOn(const Problem& problem, int nodes) {
  std::vector<Placement> starts;
  std::set<Placement> names;
  for (Placement& start : problem.starts.Listed()) {
    start.gaps.back() += nodes - problem.ring.nodes;
    // A formation keeps its place on every ring, even where it meets another.
    if (names.insert(start.Name(problem.model.sensor.chirality)).second ||
        problem.any_start) {
      starts.push_back(std::move(start));
    }
  }
  return starts;
}

}  // namespace

absl::StatusOr<general::Question> QuestionOf(const Problem& problem) {
  const int robots = problem.ring.robots;
  if (robots > general::kMostRobots ||
      problem.most_nodes() > general::kMostNodes) {
    return OverLimit("synthesis by observation takes up to ",
                     general::kMostRobots, " robots on up to ",
                     general::kMostNodes, " nodes, not ", robots, " on ",
                     problem.most_nodes());
  }
  general::Question question{
      .model = problem.model,
      .robots = robots,
      .wanted = problem.any_start         ? general::Wanted::kSome
                : problem.starts.chosen() ? general::Wanted::kAll
                                          : general::Wanted::kMost,
      .objective = problem.objective};
  std::vector<int> sizes(problem.most_nodes() - problem.ring.nodes + 1);
  std::iota(sizes.begin(), sizes.end(), problem.ring.nodes);
  const StartSet::Kind kind = problem.starts.kind();
  if (problem.model.in_paper() && problem.starts.chosen() &&
      StartSet::Filter::Of(kind).shape ==
          StartSet::Filter::Shape::kGatherable) {
    return BadInput(
        "a search by observation does not know which starts are gatherable; "
        "name others, such as aperiodic or rigid,tower-free");
  }
  const bool listed = kind == StartSet::Kind::kListed;
  if (problem.any_start && !listed) {
    ASSIGN_OR_RETURN(question.rings, general::ListFormations(
                                         robots, sizes, problem.model, kind));
    return question;
  }
  for (const int nodes : sizes) {
    ASSIGN_OR_RETURN(
        std::vector<Placement> starts,
        listed ? ListedOn(problem, nodes)
               : general::ListStarts({robots, nodes}, problem.model, kind));
    question.rings.push_back({nodes, std::move(starts)});
  }
  return question;
}

Rulebook::Rulebook(Problem problem, Answer answer)
    : problem_(std::move(problem)), answer_(std::move(answer)) {
  if (answer_.verdict != Answer::Verdict::kPossible) return;
  std::string rules;
  for (const auto& [seen, action] : answer_.rules) {
    absl::StrAppend(&rules, FormatObservation(seen, problem_.model), " ",
                    Name(action.move), " ", Letters({action.light}), "\n");
  }
  id_ = absl::StrCat(problem_.Key(), "-t", Digest(rules));
}

absl::StatusOr<Choice> Rulebook::InClass(const ConfigClass& /*of*/) const {
  return BadInput(problem_.Key(), " has rules for observations, not classes");
}

absl::Status Rulebook::HasAlgorithm() const {
  switch (answer_.verdict) {
    case Answer::Verdict::kPossible:
      return absl::OkStatus();
    case Answer::Verdict::kUndecided:
      return OverLimit("it is undecided whether there is an algorithm: ",
                       answer_.cut_by.message());
    case Answer::Verdict::kImpossible:
      break;
  }
  const std::vector<int>& blamed = answer_.blamed;
  std::string message =
      absl::StrCat("no algorithm does the task (", problem_.model.Describe(),
                   ") from ", blamed.empty() ? "any of the starts" : "");
  for (size_t i = 0; i < std::min(blamed.size(), kMostBlamedInAMessage); ++i) {
    absl::StrAppend(&message, i > 0 ? " and " : "",
                    answer_.starts[blamed[i]].start.Text());
  }
  if (blamed.size() > kMostBlamedInAMessage) {
    absl::StrAppend(&message, " and ", blamed.size() - kMostBlamedInAMessage,
                    " more starts");
  }
  return absl::FailedPreconditionError(message);
}

int64_t Rulebook::bytes() const {
  const size_t placement =
      sizeof(Placement) + problem_.ring.robots * (sizeof(int) + sizeof(Colour));
  // The cache's key is a second copy of the listed starts.
  size_t bytes =
      sizeof(Rulebook) + 2 * problem_.starts.names().size() * placement;
  for (const Start& start : answer_.starts)
    bytes += sizeof(Start) + placement + start.rivals.size() * sizeof(int);
  for (const general::Rule& rule : answer_.rules)
    bytes += sizeof rule + rule.seen.sightings.size() * sizeof(Sighting);
  return static_cast<int64_t>(bytes);
}

const Rulebook::Start* Rulebook::Find(const Placement& start) const {
  const bool chirality = problem_.model.sensor.chirality;
  const Placement name = start.Name(chirality);
  const Start* found = nullptr;
  for (const Start& other : answer_.starts) {
    if (!std::ranges::is_permutation(other.start.gaps, name.gaps) ||
        other.start.Name(chirality) != name) {
      continue;
    }
    // Two formations may meet on a ring, and only one of them be served.
    if (found == nullptr || other.outlook == Outlook::kGathers) found = &other;
  }
  return found;
}

std::vector<Placement> Rulebook::ServedOn(int nodes) const {
  std::vector<Placement> names;
  for (const Start& start : answer_.starts) {
    if (start.nodes == nodes && start.outlook == Outlook::kGathers)
      names.push_back(start.start.Name(problem_.model.sensor.chirality));
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace ringsynth
