// A rulebook in the words of docs/reference/rules.md.
#include <map>
#include <set>

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "common/base/advice.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/observation_text.h"
#include "common/model/readings.h"
#include "server/engines/general/rulebook.h"
#include "server/rules/algorithm_file.h"
#include "server/rules/graph_lines.h"
#include "server/rules/parser.h"
#include "server/rules/printer.h"

namespace ringsynth {
namespace {

// Covers the observations one after the other, each time with the widest
// pattern that wrongs none of those that no earlier rule has taken.
class RuleMerger {
 public:
  explicit RuleMerger(const Rulebook& book) : model_(book.problem().model) {
    for (const auto& [seen, action] : book.findings().rules) {
      Case& added = open_.emplace_back(Case{seen.light, {}});
      if (!model_.graph.is_ring()) {
        AddTurns(seen, action, added);
        continue;
      }
      added.readings.push_back({WordsOf(seen), action});
      if (model_.sensor.chirality || seen.symmetric()) continue;
      added.readings.push_back(
          {WordsOf(seen.Mirrored()), {Mirrored(action.move), action.light}});
      // So that a rule reads the way that its robot goes.
      if (action.move == Move::kBackward) std::ranges::reverse(added.readings);
    }
    // A disoriented robot can share the rule of another, but not give it one.
    std::ranges::stable_partition(
        open_, [](const Case& one) { return one.readings.size() > 1; });
  }

  // Empty once every robot that acts has its rule.
  std::optional<std::string> Next() {
    const auto seed = std::ranges::find_if(open_, [](const Case& one) {
      return one.readings[0].action != Action{Move::kStay, one.light};
    });
    if (seed == open_.end()) return std::nullopt;
    const auto [words, action, ways] = seed->readings[0];
    Merged rule{words, action.move};
    if (action.light != seed->light) rule.light = action.light;
    for (size_t i = words.size(); i-- > 0;) {
      rule.pattern[i] = kAnyWord;
      if (!std::ranges::all_of(
              open_, [&](const Case& one) { return Suits(rule, one); }))
        rule.pattern[i] = words[i];
    }
    rule.pattern = Take(rule, words);
    return Text(rule, words);
  }

 private:
  // Nodes, or nodes and gaps by turns, as indices into `spellings_`.
  using Words = std::vector<int>;
  static constexpr int kAnyWord = -1;

  struct Reading {
    Words words;
    Action action;
    PortSet ways = 0;
  };

  struct Case {
    Colour light;
    std::vector<Reading> readings;
  };

  struct Merged {
    bool Matches(const Reading& reading) const {
      return std::ranges::equal(pattern, reading.words, [](int asked, int is) {
        return asked == kAnyWord || asked == is;
      });
    }

    Words pattern;
    Move move;
    std::optional<Colour> light;
  };

  // The first is one in which the robot goes east, as a row of text does.
  void AddTurns(const Observation& seen, Action action, Case& added) {
    std::set<Observation> distinct;
    for (const int turn : model_.patch().Turns(model_.sensor.chirality)) {
      const Observation turned = seen.Turned(turn);
      const Move move = HasPort(action.move)
                            ? MoveThrough(TurnedPort(PortOf(action.move), turn))
                            : action.move;
      if (!distinct.insert(turned).second) continue;
      added.readings.push_back({WordsOf(turned),
                                {move, action.light},
                                WaysOf(model_, turned, move)});
    }
    std::ranges::stable_partition(added.readings, [](const Reading& reading) {
      return reading.action.move == Move::kEast;
    });
  }

  Words WordsOf(const Observation& seen) {
    Words words;
    const std::string text = FormatObservation(seen, model_);
    for (const absl::string_view word :
         absl::StrSplit(text, absl::ByAnyChar("(), /"), absl::SkipEmpty())) {
      const auto [entry, is_new] = numbers_.try_emplace(
          std::string(word), static_cast<int>(spellings_.size()));
      if (is_new) spellings_.emplace_back(word);
      words.push_back(entry->second);
    }
    return words;
  }

  bool Suits(const Merged& rule, const Case& one) const {
    const bool disoriented = model_.graph.is_ring() &&
                             !model_.sensor.chirality &&
                             one.readings.size() == 1;
    const bool moves = rule.move != Move::kStay;
    const Action given{disoriented && moves ? Move::kEither : rule.move,
                       rule.light.value_or(one.light)};
    return std::ranges::all_of(one.readings, [&](const Reading& reading) {
      if (!rule.Matches(reading) || reading.action == given) return true;
      return HasPort(given.move) && given.light == reading.action.light &&
             (reading.ways & OnlyPort(PortOf(given.move))) != 0;
    });
  }

  // Removes the cases that the rule decides, and returns the narrowest pattern
  // for them: a wildcard that merges nothing would only hide what is seen.
  Words Take(const Merged& rule, Words common) {
    std::erase_if(open_, [&](const Case& one) {
      for (const Reading& reading : one.readings) {
        if (!rule.Matches(reading)) continue;
        for (size_t i = 0; i < common.size(); ++i) {
          if (common[i] != reading.words[i]) common[i] = kAnyWord;
        }
        return true;
      }
      return false;
    });
    return common;
  }

  std::string Text(const Merged& rule, const Words& example) const {
    std::vector<std::string> items;
    for (size_t i = 0; i < example.size(); ++i) {
      const std::string& word = spellings_[example[i]];
      items.push_back(rule.pattern[i] != kAnyWord ? word
                      : word[0] == '['            ? "[_]"
                                                  : "_");
    }
    const std::string action =
        absl::StrCat(" -> ", Name(rule.move),
                     rule.light ? ", " + Letters({*rule.light}) : "");
    if (model_.sensor.short_sighted())
      return rules::DrawPatch(model_.patch(), items, action);
    return absl::StrCat("(", absl::StrJoin(items, ", "), ")", action, "\n");
  }

  const Model model_;
  std::map<std::string, int> numbers_;
  std::vector<std::string> spellings_;
  std::vector<Case> open_;
};

absl::Status TooLong(int most, absl::string_view lines) {
  return OverLimit("this algorithm needs more than the ", FormatCount(most),
                   " ", lines,
                   " that a rule file may have; export it as a table");
}

// With `stretches`, the last gap is open.
std::string LinesFor(absl::string_view directive,
                     const std::vector<Placement>& starts, bool stretches,
                     absl::Span<const Graph> graphs) {
  if (!graphs.empty()) return rules::LinesOfNodes(directive, starts, graphs);
  std::string text;
  for (const auto& [gaps, lights, nodes, graph] : starts) {
    absl::StrAppend(&text, directive, " (");
    for (size_t i = 0; i + 1 < gaps.size(); ++i)
      absl::StrAppend(&text, gaps[i], ", ");
    absl::StrAppend(&text, stretches ? "_" : absl::StrCat(gaps.back()), ")",
                    lights.empty() ? "" : " lights ", Letters(lights), "\n");
  }
  return text;
}

// The parser and the matcher have the last word on what the text means.
absl::Status CheckAgreement(const Rulebook& book, const std::string& text) {
  const Ring ring = book.problem().ring;
  const auto file = rules::AlgorithmFile::Read(
      "export", text,
      {.nodes = ring.nodes, .model = {.graph = book.problem().model.graph}});
  if (!file.ok()) return absl::InternalError(file.status().message());
  const std::shared_ptr<const Algorithm> written = file->On(ring);
  for (const auto& [seen, action] : book.findings().rules) {
    const absl::StatusOr<Ruling> ruling = written->Decide(seen);
    if (!ruling.ok() || ruling->action.light != action.light ||
        Readings(file->model(), seen).ToLeast(ruling->action.move) !=
            action.move) {
      return absl::InternalError("the rule file is wrong in " +
                                 FormatObservation(seen, file->model()));
    }
  }
  return absl::OkStatus();
}

}  // namespace

std::string Rulebook::StartLines() const {
  const Problem& problem = key_.problem;
  const bool range = problem.last_nodes != 0;
  const std::vector<Graph> graphs = problem.Graphs();
  std::vector<Placement> served;
  std::vector<Placement> others;
  for (const Start& start : findings_.starts) {
    if (problem.any_start && range && start.nodes != problem.ring.nodes) break;
    (start.outlook == Outlook::kServed ? served : others)
        .push_back(start.start);
  }
  if (problem.any_start) return LinesFor("start", served, range, graphs);
  if (problem.starts.kind() == StartSet::Kind::kListed)
    return LinesFor("start", problem.starts.Listed(), range, graphs);
  if (problem.starts.chosen())
    return absl::StrCat("start ", Name(problem.starts.kind()), "\n");
  if (served.size() <= others.size())
    return LinesFor("start", served, /*stretches=*/false, graphs);
  return "start tower-free\n" +
         LinesFor("start not", others, /*stretches=*/false, graphs);
}

absl::StatusOr<std::string> Rulebook::ToRuleFile(const StopCheck& stop) const {
  const Rulebook& book = *this;
  const Problem& problem = key_.problem;
  const std::string starts = StartLines();
  if (!problem.model.graph.is_ring() && !problem.model.sensor.short_sighted()) {
    return Advised(
        BadInput("with the whole graph in sight the strategy is a table"),
        {.before = ", not a rule file; ",
         .options = {"--format", "csv"},
         .after = " writes it"});
  }
  if (std::ranges::count(starts, '(') + std::ranges::count(starts, '@') >
      rules::kMaxClassPatterns)
    return TooLong(rules::kMaxClassPatterns, "start lines");
  std::string text = absl::StrCat(
      "# Strategy ", book.id(),
      ".\n# Its rules are merged, so from other starts they may decide "
      "otherwise.\n",
      rules::ModelLines(problem.ring.robots, problem.model, problem.Graphs()),
      !problem.model.graph.is_ring() ? ""
      : problem.last_nodes == 0
          ? absl::StrCat("nodes n = ", problem.ring.nodes, "\n")
          : absl::StrCat("nodes ", problem.ring.nodes,
                         " <= n <= ", problem.last_nodes, "\n"),
      starts, "\n");
  RuleMerger merger(book);
  for (int count = 0; const auto rule = merger.Next(); ++count) {
    if (stop()) return absl::CancelledError("cancelled");
    if (count == rules::kMaxRules) return TooLong(rules::kMaxRules, "rules");
    text += *rule;
  }
  RETURN_IF_ERROR(CheckAgreement(book, text));
  return text;
}

}  // namespace ringsynth
