#include "server/engines/table_free/four_robots.h"

#include "common/base/status.h"
#include "server/engines/table_free/four_robots_text.h"
#include "server/rules/parser.h"
#include "server/rules/rule_algorithm.h"

namespace ringsynth::table_free {
namespace {

struct FourRobotRules {
  rules::RuleSet set =
      rules::ParseRules(rules::Source::Decode("", kFourRobotsText).value())
          .value();
  std::shared_ptr<const rules::Matcher> matcher =
      std::make_shared<rules::Matcher>(set);
};

const FourRobotRules& Parsed() {
  static const FourRobotRules& file = *new FourRobotRules;
  return file;
}

}  // namespace

const rules::RuleSet& FourRobotRuleSet() { return Parsed().set; }

absl::StatusOr<Choice> ByFourRobotRules(const ConfigClass& of) {
  const FourRobotRules& file = Parsed();
  const Configuration& rep = of.rep();
  const rules::RuleAlgorithm algorithm(file.set, rep.ring(), file.matcher);
  const std::vector<int> positions = rep.Positions();
  Choice choice = Choice::Lost(rep);
  // Any class may be on the way from a start, with a move pending.
  for (int tower = 0, robot = 0; tower < rep.tower_count();
       robot += rep.towers()[tower++].robots) {
    ASSIGN_OR_RETURN(const Ruling ruling,
                     algorithm.Decide(Observation::Of(rep.ring(), {}, positions,
                                                      {}, robot)));
    choice.decision[tower] = ruling.action.move;
  }
  if (rep.gathered()) return Choice{0, std::move(choice.decision)};
  if (!LostBySymmetry(of.symmetry())) {
    choice.outlook = rep.tower_count() == rep.ring().robots
                         ? Outlook::kServed
                         : Outlook::kNotAsked;
  }
  return choice;
}

}  // namespace ringsynth::table_free
