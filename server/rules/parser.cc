#include "server/rules/parser.h"

#include <algorithm>
#include <set>
#include <utility>

#include "absl/strings/match.h"
#include "absl/strings/str_split.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "common/model/names.h"
#include "common/model/placement.h"
#include "server/rules/graph_lines.h"
#include "server/rules/pattern_parser.h"

namespace ringsynth::rules {
namespace {

constexpr absl::string_view kDirectives[] = {
    "robots",    "task",    "scheduler", "multiplicity", "visibility",
    "chirality", "colours", "crashes",   "nodes",        "start",
    "rank",      "opaque",  "exclusive", "graph"};

// A start may be written as on the command line, "start 0,4:ab". This gives it
// the tokens of "start (0, 4) lights ab". Empty for any other line.
std::optional<std::vector<Token>> RespelledStart(const Source& source,
                                                 absl::string_view line) {
  const size_t colon = std::min(line.find(':'), line.size());
  if (!absl::StartsWithIgnoreCase(line, "start")) return std::nullopt;
  auto tokens = Tokenize(source, line.substr(0, colon));
  const auto lights = Tokenize(source, absl::ClippedSubstr(line, colon + 1));
  // After a label comes a rule, which is longer than one word.
  if (!tokens.ok() || !lights.ok() || lights->size() > 2 ||
      (*tokens)[0].text != "start") {
    return std::nullopt;
  }
  const Token end = tokens->back();
  tokens->pop_back();
  const size_t first = tokens->size() > 1 && (*tokens)[1].text == "not" ? 2 : 1;
  if (first == tokens->size()) return std::nullopt;
  if (const Token gap = (*tokens)[first];
      gap.kind == Token::Kind::kNumber || gap.text == "-") {
    tokens->insert(tokens->begin() + static_cast<int>(first),
                   {Token::Kind::kSign, "(", gap.typed});
    tokens->push_back({Token::Kind::kSign, ")", end.typed});
  }
  if (colon == line.size()) {
    tokens->push_back(end);
  } else {
    tokens->push_back({Token::Kind::kWord, "lights", line.substr(colon, 1)});
    tokens->insert(tokens->end(), lights->begin(), lights->end());
  }
  return *std::move(tokens);
}

// Takes "label:" off the front of a line. A rule has no other use for a colon,
// so a label can be any text.
absl::StatusOr<std::string> TakeLabel(const Source& source,
                                      absl::string_view& line) {
  const size_t colon = line.find(':');
  if (colon == absl::string_view::npos) return "";
  const absl::string_view label = Trimmed(line.substr(0, colon));
  if (label.empty() || CountCharacters(label) > kMaxWordLength ||
      Printable(label) != label) {
    return source.ErrorAt(source.OffsetOf(line), "a label has 1 to ",
                          kMaxWordLength, " printable characters");
  }
  line.remove_prefix(colon + 1);
  return std::string(label);
}

constexpr absl::string_view kWallIsX = "a wall is x, since # begins a comment";

// How many nodes a line draws before its arrow, if a # is one of them. Else 0.
int NodesWithHash(absl::string_view line) {
  line = line.substr(
      0, std::min({line.find("->"), line.find("=>"), line.find("→")}));
  int nodes = 0;
  bool hash = false;
  for (const absl::string_view word :
       absl::StrSplit(line, absl::ByAnyChar(" \t/"), absl::SkipEmpty())) {
    if (word == "not") continue;
    const bool joins = word == "or" || word == "|";
    if (!joins && word != "#" &&
        word.find_first_not_of("xabcdefgh0123456789._?+|![]") != word.npos)
      return 0;
    nodes += joins ? -1 : 1;
    hash |= word == "#";
  }
  return hash ? nodes : 0;
}

class FileParser {
 public:
  explicit FileParser(RuleSet& set) : set_(set), header_(set.header) {}

  absl::Status ReadLine(absl::string_view line, int number) {
    const Source& source = *set_.source;
    RETURN_IF_ERROR(CheckHash(Trimmed(line)));
    line = Trimmed(line.substr(0, line.find('#')));
    if (line.empty()) return absl::OkStatus();
    if (!picture_.empty()) return GoOnWithPicture(line);
    if (const auto rest = After("graph", line)) return ReadGraph(line, *rest);
    if (!header_.on_ring() && absl::StartsWith(line, "start") &&
        absl::StrContains(line, "@("))
      return ErrorIn(
          line,
          BadInput("write a node as a number or ROW.COLUMN, as in @0.0,2.2"));
    if (const auto rest = After("start", line)) {
      const std::optional<absl::string_view> other = After("not", *rest);
      if (IsFormation(other.value_or(*rest))) {
        return AddFormation(other.value_or(*rest), other
                                                       ? header_.non_formations
                                                       : header_.formations);
      }
    }
    if (auto start = RespelledStart(source, line)) {
      Tokens tokens(source, *std::move(start));
      return ReadDirective(tokens);
    }
    Rule rule{.line = number, .offset = source.OffsetOf(line)};
    ASSIGN_OR_RETURN(rule.label, TakeLabel(source, line));
    ASSIGN_OR_RETURN(std::vector<Token> listed, Tokenize(source, line));
    Tokens tokens(source, listed);
    // A row of nodes may begin with a word too.
    const std::string& word = tokens.Peek().text;
    const bool in_plane =
        header_.patch().in_plane && header_.model.sensor.short_sighted();
    const bool directive =
        tokens.Peek().kind == Token::Kind::kWord &&
        (header_.on_ring() || (word != "x" && word != "w")) &&
        (in_plane
             ? word != "_" && word != "not" &&
                   word.find_first_not_of("abcdefgh") != word.npos
             : !tokens.Holds("[") || std::ranges::count(kDirectives, word) > 0);
    if (rule.label.empty() && directive) return ReadDirective(tokens);
    if (!in_plane) return ReadRule(tokens, std::move(rule));
    RETURN_IF_ERROR(EndModel(tokens));
    drawn_ = std::move(rule);
    picture_ = {listed.back()};
    return tokens.AtEnd() ? absl::OkStatus() : AddRows(std::move(listed));
  }

  // A picture may still lack rows.
  absl::Status EndFile() const {
    if (picture_.empty()) return absl::OkStatus();
    return set_.source->ErrorAt(
        drawn_.offset, "with visibility ", header_.patch().visibility,
        " this picture needs ", 2 * header_.patch().visibility + 1, " rows",
        hash_drawn_ ? absl::StrCat("; ", kWallIsX) : "");
  }

  bool states_robots() const {
    return header_.robots != 0 || header_.model.sensor.short_sighted();
  }

 private:
  // A rule that is commented out has one # more than a picture has nodes.
  absl::Status CheckHash(absl::string_view line) {
    if (header_.on_ring() || !header_.model.sensor.short_sighted())
      return absl::OkStatus();
    const int drawn = NodesWithHash(line);
    hash_drawn_ |= drawn > 0;
    const int64_t reach = header_.patch().visibility;
    const int64_t nodes =
        2 * reach * (header_.patch().in_plane ? reach + 1 : 1) + 1;
    if (drawn != nodes || !absl::StrContains(line, '['))
      return absl::OkStatus();
    if (line[0] != '#')
      return ErrorIn(line.substr(line.find('#')), BadInput(kWallIsX));
    if (set_.warnings.size() < kMaxWarnings) {
      set_.warnings.emplace_back(
          ErrorIn(line, BadInput("this line is no rule; ", kWallIsX))
              .message());
    }
    return absl::OkStatus();
  }

  absl::Status GoOnWithPicture(absl::string_view line) {
    if (absl::StrContains(line, ':')) return EndFile();
    ASSIGN_OR_RETURN(std::vector<Token> listed, Tokenize(*set_.source, line));
    return AddRows(std::move(listed));
  }

  // Collects the rows of a picture as if slashes parted them. Its action may
  // stand beside any one of them.
  absl::Status AddRows(std::vector<Token> line) {
    const Token end = line.back();
    line.pop_back();
    const auto arrow = std::ranges::find(line, "->", &Token::text);
    if (arrow != line.end()) {
      if (!action_.empty()) return EndFile();
      action_.assign(arrow, line.end());
    }
    const absl::string_view row_end =
        arrow == line.end() ? end.typed : arrow->typed;
    picture_.pop_back();
    picture_.insert(picture_.end(), line.begin(), arrow);
    const bool whole = std::ranges::count(picture_, "/", &Token::text) >=
                       int64_t{2} * header_.patch().visibility;
    if (whole) {
      picture_.insert(picture_.end(), action_.begin(), action_.end());
    } else {
      picture_.push_back({Token::Kind::kSign, "/", row_end});
    }
    picture_.push_back(end);
    if (!whole) return absl::OkStatus();
    action_.clear();
    Tokens tokens(*set_.source, std::exchange(picture_, {}));
    return ReadRule(tokens, std::move(drawn_));
  }

  absl::Status ErrorIn(absl::string_view text,
                       const absl::Status& status) const {
    if (status.ok()) return status;
    return set_.source->ErrorAt(set_.source->OffsetOf(text), status.message());
  }

  absl::Status ReadGraph(absl::string_view line, absl::string_view rest) {
    if (!given_.insert("graph").second)
      return ErrorIn(
          line,
          BadInput("\"graph\" is given twice; one line may name several"));
    if (model_ended_) {
      return ErrorIn(line,
                     BadInput("\"graph\" belongs above the rules, and the "
                              "nodes, start and rank lines"));
    }
    return ErrorIn(rest.empty() ? line : rest, AddGraphs(rest, header_.graphs));
  }

  absl::Status AddFormation(absl::string_view text,
                            std::vector<Formation>& list) {
    model_ended_ = true;
    if (list.size() == kMaxClassPatterns) {
      return ErrorIn(text, BadInput("the file has more than the limit of ",
                                    kMaxClassPatterns, " such lines"));
    }
    absl::StatusOr<Formation> formation = ParseFormation(text, header_);
    if (!formation.ok()) return ErrorIn(text, formation.status());
    list.push_back(*std::move(formation));
    return absl::OkStatus();
  }

  absl::Status ReadRule(Tokens& tokens, Rule rule) {
    if (set_.rules.size() == kMaxRules) {
      return set_.source->ErrorAt(rule.offset,
                                  "the file has more than the limit of ",
                                  Counted(kMaxRules, "rule"));
    }
    RETURN_IF_ERROR(EndModel(tokens));
    RETURN_IF_ERROR(ReadViewPattern(tokens, header_, rule, set_.warnings));
    if (!tokens.Take("->")) {
      return tokens.Expected(rule.guard || header_.model.sensor.short_sighted()
                                 ? "\"->\""
                                 : "\"if\" or \"->\"",
                             {"and", "if"});
    }
    RETURN_IF_ERROR(ReadAction(tokens, rule));
    set_.rules.push_back(std::move(rule));
    hash_drawn_ = false;
    return absl::OkStatus();
  }

  // What follows is read by the model, so that has to be whole.
  absl::Status EndModel(const Tokens& tokens) {
    model_ended_ = true;
    if (header_.patch().in_plane &&
        header_.patch().visibility > kMaxVisibilityInPlane) {
      return tokens.ErrorAt(0, "on grids and tori the visibility is ",
                            kMaxVisibilityInPlane, " at most");
    }
    if (states_robots()) return absl::OkStatus();
    return tokens.ErrorAt(
        0, "put a line such as \"robots 3\" above the first rule",
        tokens.Holds("[") ? ", or \"visibility 1\" for short sight" : "");
  }

  absl::Status ReadDirective(Tokens& tokens) {
    const std::string word =
        tokens.Peek().text == "colors" ? "colours" : tokens.Peek().text;
    if (std::ranges::count(kDirectives, word) == 0) {
      return tokens.Expected(
          states_robots() ? "nodes, start, rank, a part of the model, or a "
                            "rule such as \"label: (a, b, c) -> forward\""
                          : "\"robots K\" first",
          kDirectives);
    }
    const bool repeats = word == "start" || word == "rank";
    if (!repeats && !given_.insert(word).second)
      return tokens.ErrorAt(0, Quoted(word), " is given twice");
    if (repeats || word == "nodes") {
      if (!states_robots()) return tokens.Expected("\"robots K\" first");
      model_ended_ = true;
    } else if (model_ended_) {
      return tokens.ErrorAt(
          0, Quoted(word),
          " belongs above the rules, and the nodes, start and rank lines");
    }
    tokens.Take();
    if (word == "start") {
      RETURN_IF_ERROR(ReadStart(tokens));
    } else if (word == "rank") {
      RETURN_IF_ERROR(ReadRank(tokens));
    } else if (word == "nodes") {
      ASSIGN_OR_RETURN(
          header_.nodes,
          ReadCondition(
              tokens,
              {header_.robots, header_.patch().in_plane
                                   ? std::vector<std::string>{"rows", "columns"}
                                   : std::vector<std::string>()}));
    } else {
      RETURN_IF_ERROR(ReadModel(word, tokens));
    }
    return tokens.ExpectEnd();
  }

  static absl::Status ReadCount(Tokens& tokens, absl::string_view what,
                                int least, int most, int& count) {
    const absl::StatusOr<int64_t> number =
        ParseInteger(tokens.Peek().text, least, most);
    if (!number.ok())
      return tokens.Expected(
          absl::StrCat("a number of ", what, " from ", least, " to ", most));
    tokens.Take();
    count = static_cast<int>(*number);
    return absl::OkStatus();
  }

  // The rest of the line as one name, whose hyphens are tokens of their own.
  template <typename Enum>
  static absl::Status ReadName(Tokens& tokens,
                               absl::StatusOr<Enum> (*parse)(absl::string_view),
                               Enum& value) {
    const size_t first = tokens.next();
    std::string name;
    while (!tokens.AtEnd()) name += tokens.Take().text;
    const absl::StatusOr<Enum> parsed = parse(name);
    if (!parsed.ok()) return tokens.ErrorAt(first, parsed.status().message());
    value = *parsed;
    return absl::OkStatus();
  }

  absl::Status ReadModel(absl::string_view word, Tokens& tokens) {
    Model& model = header_.model;
    if (word == "robots")
      return ReadCount(tokens, "robots", 1, kMaxAlgorithmRobots,
                       header_.robots);
    if (word == "task") return ReadName(tokens, ParseTask, model.task);
    if (word == "scheduler")
      return ReadName(tokens, ParseScheduler, model.scheduler);
    if (word == "multiplicity")
      return ReadName(tokens, ParseMultiplicity, model.sensor.multiplicity);
    if (word == "visibility")
      return ReadCount(tokens, "nodes", 1, kMaxVisibility,
                       model.sensor.visibility);
    if (word == "colours")
      return ReadCount(tokens, "colours", 1, kMaxColours, model.colours);
    if (word == "crashes")
      return ReadCount(tokens, "crashes", 0, kMaxAlgorithmRobots - 1,
                       model.crashes);
    if (word == "graph")
      return tokens.Expected("a graph, such as grid or grid:3x4");
    (word == "opaque"      ? model.sensor.opaque
     : word == "exclusive" ? model.exclusive
                           : model.sensor.chirality) = true;
    return absl::OkStatus();
  }

  absl::Status AddClasses(Tokens& tokens, std::vector<ClassPattern>& list,
                          Scope& scope) {
    if (!header_.on_ring()) {
      return tokens.ErrorAt(
          0,
          "only a ring has gaps; here a start is as \"@0,1:ab\", "
          "\"corner a b\" or \"anywhere a b\"");
    }
    if (list.size() == kMaxClassPatterns) {
      return tokens.ErrorAt(0, "the file has more than the limit of ",
                            kMaxClassPatterns, " such lines");
    }
    ASSIGN_OR_RETURN(
        scope, ReadClassPattern(tokens, header_, list.emplace_back().shape,
                                set_.warnings));
    return absl::OkStatus();
  }

  absl::Status ReadStart(Tokens& tokens) {
    if (IsName(tokens.Peek())) {
      if (header_.start_kind)
        return tokens.ErrorAt(
            0, "a set of starts is named twice; join the names with a comma");
      return ReadName(tokens, ParseStartKind, header_.start_kind.emplace());
    }
    std::vector<ClassPattern>& list =
        tokens.Take("not") ? header_.non_starts : header_.starts;
    Scope scope;
    RETURN_IF_ERROR(AddClasses(tokens, list, scope));
    if (!tokens.Take("lights")) return absl::OkStatus();
    if (tokens.Peek().kind != Token::Kind::kWord)
      return tokens.Expected("a letter for each robot");
    const int robots = static_cast<int>(scope.names.size());
    auto lights =
        ParseLights(tokens.Peek().text, robots, header_.model.colours);
    if (!lights.ok())
      return tokens.ErrorAt(tokens.next(), lights.status().message());
    tokens.Take();
    list.back().lights = *std::move(lights);
    return absl::OkStatus();
  }

  absl::Status ReadRank(Tokens& tokens) {
    Scope scope;
    RETURN_IF_ERROR(AddClasses(tokens, header_.ranks, scope));
    if (!tokens.Take("->")) return tokens.Expected("\"->\" and the rank");
    std::vector<Expr>& rank = header_.ranks.back().rank;
    do {
      if (rank.size() == kMaxRankParts) {
        return tokens.ErrorAt(tokens.next(), "a rank has at most ",
                              kMaxRankParts, " parts");
      }
      ASSIGN_OR_RETURN(rank.emplace_back(), ReadNumber(tokens, scope));
    } while (tokens.Take(","));
    return absl::OkStatus();
  }

  std::optional<Move> TakeMoveInLattice(Tokens& tokens) const {
    const auto take = [&](std::initializer_list<absl::string_view> words) {
      return std::ranges::any_of(
          words, [&](absl::string_view word) { return tokens.Take(word); });
    };
    if (take({"stay"})) return Move::kStay;
    if (take({"east", "right", "->"})) return Move::kEast;
    if (take({"west", "left"})) return Move::kWest;
    if (header_.patch().in_plane) {
      if (take({"north", "up"})) return Move::kNorth;
      if (take({"south", "down"})) return Move::kSouth;
    } else {
      if (take({"forward"})) return Move::kEast;
      if (take({"backward"})) return Move::kWest;
      if (take({"either"})) return Move::kEither;
    }
    return std::nullopt;
  }

  // A row of nodes runs from left to right, so arrows may say the way.
  std::optional<Move> TakeMove(Tokens& tokens) const {
    if (!header_.on_ring()) return TakeMoveInLattice(tokens);
    if (header_.model.sensor.short_sighted()) {
      if (tokens.Take("left")) return Move::kBackward;
      if (tokens.Take("right") || tokens.Take("->")) return Move::kForward;
    }
    const absl::StatusOr<Move> move = ParseMove(tokens.Peek().text);
    if (!move.ok()) return std::nullopt;
    tokens.Take();
    return *move;
  }

  // A move, a light, or both in either order.
  absl::Status ReadAction(Tokens& tokens, Rule& rule) const {
    const Model& model = header_.model;
    std::optional<Move> move;
    do {
      const size_t at = tokens.next();
      if (const auto taken = move ? std::nullopt : TakeMove(tokens)) {
        move = taken;
        if (*move != Move::kEither || !model.sensor.chirality ||
            !header_.on_ring())
          continue;
        return tokens.ErrorAt(
            at,
            "with chirality no robot is disoriented; say forward or backward");
      }
      const std::string& word = tokens.Peek().text;
      if (rule.light || word.size() != 1 || word[0] < 'a' ||
          word[0] >= Letter(kMaxColours)) {
        if (move) return tokens.Expected("the end of the line");
        if (header_.patch().in_plane) {
          return tokens.Expected("stay, north, east, south or west",
                                 {"stay", "north", "east", "south", "west"});
        }
        if (!header_.on_ring())
          return tokens.Expected("stay, left, right or either",
                                 {"stay", "left", "right", "either"});
        return tokens.Expected("stay, forward, backward or either",
                               {"stay", "forward", "backward", "either"});
      }
      const absl::Status known = ParseLights(word, 1, model.colours).status();
      if (!known.ok()) return tokens.ErrorAt(at, known.message());
      rule.light = tokens.Take().text[0] - 'a';
    } while (tokens.Take(",") || !tokens.AtEnd());
    rule.move = move.value_or(Move::kStay);
    return absl::OkStatus();
  }

  RuleSet& set_;
  RuleSet::Header& header_;
  std::set<std::string> given_;
  bool model_ended_ = false;
  bool hash_drawn_ = false;  // Since the last rule.
  // The rule whose picture is being read: its rows and an end, and its action.
  Rule drawn_;
  std::vector<Token> picture_;
  std::vector<Token> action_;
};

}  // namespace

absl::StatusOr<RuleSet> ParseRules(Source source) {
  if (source.text().size() > kMaxRuleFileBytes) {
    return BadInput(source.name(), " is larger than the limit of ",
                    FormatBytes(kMaxRuleFileBytes), " for a rule file");
  }
  RuleSet set{.source = std::make_shared<const Source>(std::move(source))};
  FileParser parser(set);
  RETURN_IF_ERROR(
      set.source->ForEachLine([&](absl::string_view line, int number) {
        return parser.ReadLine(line, number);
      }));
  RETURN_IF_ERROR(parser.EndFile());
  set.header.model = ModelOptions().Over(set.header.model);
  if (!parser.states_robots()) {
    return set.source->ErrorAt(
        0,
        set.header.model == Model{} ? "the file is empty"
                                    : "the file has no robots line",
        "; a rule file starts with a line such as \"robots 3\"");
  }
  return set;
}

}  // namespace ringsynth::rules
