#include "server/rpc/rulebook_messages.h"

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/ring/observation_text.h"
#include "server/rpc/summaries.h"
#include "server/solution/rulebook_text.h"

namespace ringsynth {
namespace {

constexpr int kMostStartsInAList = 1000;
// With at most 65 nodes in sight, a chunk stays under 2 MiB.
constexpr int kRulesInAChunk = 512;

template <typename Message>
void PutRivalsOf(const Rulebook& book, const Rulebook::Start& start,
                 Message& message) {
  for (const int rival : start.rivals)
    Put(book.answer().starts[rival].start, *message.add_rivals());
}

// Returns null if the class is no start.
template <typename Message>
const Rulebook::Start* PutStart(const Rulebook& book, const Run& run,
                                Message& message) {
  const Placement placement =
      Placement::Of(run.ring, run.start.positions, run.start.lights);
  Put(placement.Name(run.model.sensor.chirality), message);
  message.set_symmetry(
      ToWire(ConfigClass::Of(LayOut(run.ring, placement.gaps)).symmetry()));
  const Rulebook::Start* start = book.Find(placement);
  PutOutlook(start ? Choice{.cost = start->cost, .outlook = start->outlook}
                   : Choice{.outlook = Outlook::kNotAsked},
             message);
  return start;
}

Observation SeenAtStart(const Run& run, int robot) {
  return Observation::Of(run.ring, run.model.sensor, run.start.positions,
                         run.start.lights, robot);
}

void PutLeftOut(const Rulebook& book, const Rulebook::Start& start,
                v1::Coverage& coverage) {
  if (start.outlook == Outlook::kInConflict)
    coverage.set_in_conflict(coverage.in_conflict() + 1);
  if (start.outlook == Outlook::kUndecided)
    coverage.set_undecided(coverage.undecided() + 1);
  if (coverage.left_out_size() == kMostStartsInAList) return;
  v1::Coverage::LeftOut& left_out = *coverage.add_left_out();
  Put(start.start, left_out);
  left_out.set_outlook(OutlookToWire(start.outlook));
  PutRivalsOf(book, start, left_out);
}

}  // namespace

void FillFromRulebook(const Rulebook& book, v1::Summary& message) {
  const Problem& problem = book.problem();
  const Rulebook::Answer& answer = book.answer();
  message.mutable_rules()->set_observations(std::ssize(answer.rules));
  message.mutable_rules()->set_acting(
      std::ranges::count_if(answer.rules, &synth::general::Rule::acts));
  v1::Coverage& coverage = *message.mutable_coverage();
  coverage.set_impossible(answer.verdict ==
                          Rulebook::Answer::Verdict::kImpossible);
  coverage.set_undecided_reason(std::string(answer.cut_by.message()));
  coverage.set_starts(std::ssize(answer.starts));
  for (const int start : answer.blamed)
    Put(answer.starts[start].start, *coverage.add_blame());

  const Rulebook::Start* worst = nullptr;
  for (const Rulebook::Start& start : answer.starts) {
    if (start.outlook != Outlook::kGathers) {
      if (!problem.any_start && !coverage.impossible())
        PutLeftOut(book, start, coverage);
      continue;
    }
    coverage.set_served_starts(coverage.served_starts() + 1);
    if (coverage.served_size() < kMostStartsInAList)
      Put(start.start, *coverage.add_served());
    if (worst == nullptr ||
        start.cost.value_or(kUnlimited) > worst->cost.value_or(kUnlimited)) {
      worst = &start;
    }
  }
  coverage.set_largest(answer.largest ||
                       coverage.served_starts() == coverage.starts());
  if (worst == nullptr || IsPerpetual(problem.model.task)) return;
  if (worst->cost) message.set_worst_cost(*worst->cost);
  message.mutable_worst_start()->Assign(worst->start.gaps.begin(),
                                        worst->start.gaps.end());
  message.set_worst_start_lights(Letters(worst->start.lights));
}

void FillStartRow(const Rulebook& book, const Run& run, v1::StrategyRow& row) {
  PutStart(book, run, row);
  // The moves go with the name of the class, not with the user's reading.
  v1::Configuration name;
  *name.mutable_gaps() = row.gaps();
  name.set_lights(row.lights());
  const Run named = RunFrom(run.ring, run.model, name).value();
  for (int robot = 0; robot < run.ring.robots; ++robot) {
    row.add_moves(ToWire(
        book.algorithm().Decide(SeenAtStart(named, robot))->action.move));
  }
}

void FillExplanation(const Rulebook& book, const Run& run,
                     v1::ExplainResponse& response) {
  if (const Rulebook::Start* start = PutStart(book, run, response))
    PutRivalsOf(book, *start, response);
  for (int i = 0; i < run.ring.robots; ++i) {
    const Observation seen = SeenAtStart(run, i);
    v1::ExplainResponse::Robot& robot = *response.add_robots();
    PutAction(book, seen, robot);
    robot.set_new_light(robot.light());
    robot.set_light(LightToWire(seen.light, run.model));
    robot.set_node(run.start.positions[i]);
    robot.set_observation(FormatObservation(seen, run.model));
    robot.set_disoriented(Disoriented(run.model.sensor, seen));
  }
}

absl::Status WriteRules(const Rulebook& book,
                        Writer<v1::ExportStrategyResponse> write) {
  const Model& model = book.problem().model;
  const std::string lines = ModelLines(book.problem());
  v1::ExportStrategyResponse chunk;
  chunk.set_strategy_id(book.id());
  chunk.set_classes(std::ssize(book.answer().rules));
  chunk.set_model(
      absl::StrJoin(absl::StrSplit(lines, '\n', absl::SkipEmpty()), "; "));
  int64_t left = chunk.classes();
  for (const auto& [seen, action] : book.answer().rules) {
    v1::ObservationRule& rule = *chunk.add_rules();
    *rule.mutable_observation() = ToWire(seen, model);
    rule.set_move(ToWire(action.move));
    rule.set_light(LightToWire(action.light, model));
    if (--left > 0 && chunk.rules_size() < kRulesInAChunk) continue;
    if (!write(chunk)) return absl::CancelledError("cancelled");
    chunk.clear_rules();
  }
  return absl::OkStatus();
}

}  // namespace ringsynth
