#include "server/serving/start_choice.h"

#include <set>

#include "common/model/classes.h"
#include "server/engines/exact/size.h"
#include "server/rules/claim.h"

namespace ringsynth {
namespace {

using Kind = StartSet::Kind;
using Shape = StartSet::Filter::Shape;

std::optional<LeftOut> OutsideShape(StartSet::Filter filter, const Graph& graph,
                                    const Configuration& start) {
  if (filter.Passes(Symmetry::kPeriodic)) return std::nullopt;
  if (!graph.is_ring())
    return IsRigid(graph, start) ? std::nullopt
                                 : std::optional(LeftOut::kSymmetric);
  const Symmetry symmetry = ConfigClass::Of(start).symmetry();
  if (filter.Passes(symmetry)) return std::nullopt;
  return symmetry == Symmetry::kPeriodic ? LeftOut::kPeriodic
                                         : LeftOut::kSymmetric;
}

std::optional<LeftOut> Unserved(Outlook outlook) {
  switch (outlook) {
    case Outlook::kServed:
      return std::nullopt;
    case Outlook::kImpossible:
      return LeftOut::kLost;
    case Outlook::kInConflict:
      return LeftOut::kInConflict;
    case Outlook::kUndecided:
      return LeftOut::kUndecided;
    case Outlook::kNotAsked:
      break;
  }
  return LeftOut::kNotClaimed;
}

}  // namespace

ChosenStarts::ChosenStarts(const Problem& problem, const StartChoice& choice,
                           Knowledge knowledge, const Limits& limits)
    : problem_(problem),
      choice_(choice),
      knowledge_(knowledge),
      limits_(limits),
      rules_(knowledge.file ? knowledge.file->claim() : nullptr),
      only_claimed_(choice.only_claimed) {
  if (choice.named()) {
    coverage_.kind = choice.kind;
  } else if (knowledge.served != nullptr) {
    coverage_.kind = Kind::kListed;
  } else if (rules_ != nullptr && rules::StatesStarts(*rules_)) {
    coverage_.from_file = only_claimed_ = true;
    // In the paper's model the patterns sift all classes, so that each class
    // left out has its own reason.
    const bool sifts =
        problem.model.in_paper() || !rules::HasStartPatterns(*rules_);
    coverage_.kind =
        sifts ? rules_->header.start_kind.value_or(Kind::kAll) : Kind::kListed;
  } else {
    coverage_.kind =
        problem.model.in_paper() ? Kind::kGatherable : Kind::kTowerFree;
    only_claimed_ |=
        knowledge.searched != nullptr ||
        (knowledge.file != nullptr && knowledge.file->claims_its_rows());
  }
  coverage_.claimed =
      only_claimed_ || (knowledge.served != nullptr && !choice.named());
}

absl::Status ChosenStarts::ForEach(bool costs, check::StartVisitor visit) {
  costs_ = costs && knowledge_.optimal != nullptr;
  if (coverage_.kind != Kind::kListed) return ForEachOfKind(visit);
  if (!choice_.named() && knowledge_.served != nullptr)
    return ForEachListed(*knowledge_.served, LeftOut::kNotClaimed, visit);
  if (!coverage_.from_file)
    return ForEachListed(choice_.listed, LeftOut::kNotListed, visit);
  ASSIGN_OR_RETURN(
      const std::vector<Placement> stated,
      rules::StatedStarts(*rules_, problem_.ring, problem_.model, limits_));
  return ForEachListed(stated, LeftOut::kNotClaimed, visit);
}

absl::Status ChosenStarts::ForEachOfKind(check::StartVisitor visit) {
  const StartSet::Filter filter = StartSet::Filter::Of(coverage_.kind);
  const Graph& graph = problem_.model.graph;
  RETURN_IF_ERROR(CheckKindOn(graph, coverage_.kind));
  if (filter.shape == Shape::kGatherable && knowledge_.optimal == nullptr) {
    return BadInput(
        "which starts are gatherable is known in the paper's model only; name "
        "others, such as aperiodic or rigid,tower-free");
  }
  int64_t classes = 0;
  RETURN_IF_ERROR(
      ListClasses(problem_.ring,
                  {filter.tower_free, problem_.model.sensor.chirality, graph},
                  limits_, [&](const Configuration& start) {
                    ++classes;
                    const std::optional<LeftOut> reason =
                        OutsideShape(filter, graph, start);
                    if (!reason) return Offer({start}, visit);
                    ++*coverage_.left_out.try_emplace(*reason, 0).first->second;
                    return absl::OkStatus();
                  }));
  if (filter.tower_free) LeaveOutAllBut(classes, LeftOut::kTower);
  return absl::OkStatus();
}

absl::Status ChosenStarts::ForEachListed(const std::vector<Placement>& listed,
                                         LeftOut others,
                                         check::StartVisitor visit) {
  const bool chirality = problem_.model.sensor.chirality;
  std::set<Placement> names;
  std::set<std::vector<int>> classes;
  for (const Placement& start : listed) {
    if (start.graph != problem_.model.graph) continue;
    const Placement name = start.Name(chirality);
    if (!names.insert(name).second) continue;
    classes.insert(name.gaps);
    RETURN_IF_ERROR(
        Offer({.configuration = ConfigurationOf(problem_.ring, name),
               .lights = name.lights},
              visit));
  }
  LeaveOutAllBut(std::ssize(classes), others);
  return absl::OkStatus();
}

void ChosenStarts::LeaveOutAllBut(int64_t classes, LeftOut reason) {
  std::optional<int64_t> others =
      problem_.model.graph.is_ring()
          ? CountClasses(problem_.ring, problem_.model.sensor.chirality)
          : std::nullopt;
  if (others) *others -= classes;
  if (others == 0) return;
  std::optional<int64_t>& count =
      coverage_.left_out.try_emplace(reason, 0).first->second;
  count = others ? std::optional(*count + *others) : std::nullopt;
}

absl::Status ChosenStarts::Offer(check::Start start,
                                 check::StartVisitor visit) {
  const auto leave_out = [&](LeftOut reason) {
    ++*coverage_.left_out.try_emplace(reason, 0).first->second;
    return absl::OkStatus();
  };
  ASSIGN_OR_RETURN(const std::optional<LeftOut> unclaimed, OutsideClaim(start));
  // A table that has lost rows must not pass for one that claims less.
  const bool missing =
      !choice_.only_claimed && knowledge_.file != nullptr &&
      knowledge_.file->claims_its_rows() &&
      !knowledge_.file->table()->HasRowFor(start.configuration);
  if (unclaimed && only_claimed_ && !missing) return leave_out(*unclaimed);
  start.claimed = !unclaimed;

  const bool only_gatherable =
      StartSet::Filter::Of(coverage_.kind).shape == Shape::kGatherable;
  if (only_gatherable || costs_) {
    const absl::StatusOr<Choice> best =
        knowledge_.optimal->InClass(ConfigClass::Of(start.configuration));
    if (best.ok()) {
      start.least_cost = best->cost;
      start.lost = !best->cost;
    } else if (!only_gatherable && absl::IsResourceExhausted(best.status())) {
      costs_ = false;  // The verdict does not need them.
    } else {
      return best.status();
    }
  }
  if (only_gatherable && start.lost) return leave_out(LeftOut::kLost);
  if (knowledge_.file != nullptr && knowledge_.file->table() != nullptr &&
      problem_.model.in_paper()) {
    start.stated_cost =
        knowledge_.file->table()->StatedCost(start.configuration);
  }
  only_gathered_ &= start.configuration.gathered();
  return visit(start);
}

absl::StatusOr<std::optional<LeftOut>> ChosenStarts::OutsideClaim(
    const check::Start& start) const {
  const Configuration& configuration = start.configuration;
  if (knowledge_.served != nullptr) {
    const Placement name =
        Placement::Of(problem_.ring, problem_.model.graph,
                      configuration.Positions(), start.lights)
            .Name(problem_.model.sensor.chirality);
    if (std::ranges::binary_search(*knowledge_.served, name))
      return std::nullopt;
    return LeftOut::kNotClaimed;
  }
  if (knowledge_.searched != nullptr) {
    ASSIGN_OR_RETURN(const Choice choice,
                     knowledge_.searched->In(configuration));
    return Unserved(choice.outlook);
  }
  if (knowledge_.file == nullptr ||
      knowledge_.file->Claims(configuration, problem_.model.graph,
                              start.lights))
    return std::nullopt;
  const bool lost = problem_.model.in_paper() &&
                    LostBySymmetry(ConfigClass::Of(configuration).symmetry());
  return lost ? LeftOut::kLost : LeftOut::kNotClaimed;
}

}  // namespace ringsynth
