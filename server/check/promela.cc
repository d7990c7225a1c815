#include "server/check/promela.h"

#include <set>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/substitute.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "common/ring/names.h"
#include "server/check/starts.h"
#include "server/rules/printer.h"
#include "server/rules/view_table.h"

namespace ringsynth::check {
namespace {

using rules::Expr;

constexpr absl::string_view kPreamble =
    R"(/* Do $0 robots on a ring of $1 nodes gather under $2?

     spin -a model.pml
     cc -O2 -DNFAIR=$3 -o pan pan.c
     ./pan -a -f -m10000000

   They do if pan reports "errors: 0" and does not warn that its search was cut
   short. -f is weak fairness: every robot acts infinitely often. */

#define K $0
#define N $1

#define STAY 0
#define FORWARD 1  /* to the next higher node */
#define BACKWARD 2
#define EITHER 3   /* the adversary picks the direction */

$4 node[K];
byte pending[K];

/* Scratch space within one step. */
hidden int ahead[K], behind[K];  /* a view's gaps, in its two readings */
hidden int length, disoriented, move, i, j, at, nearest, tower;

#define distance(from, to) ((node[to] - node[from] + N) % N)

inline see(me) {
  length = 0;
  at = 0;
  do
  :: at == N -> break
  :: else ->
     nearest = N;
     tower = 1;
     for (j : 0 .. K - 1) {
       if
       :: at < distance(me, j) && distance(me, j) < nearest ->
          nearest = distance(me, j);
          tower = 1
       :: distance(me, j) == nearest -> tower++
       :: else
       fi
     }
     for (j : 1 .. tower) {
       ahead[length] = nearest - at - 1;
       length++;
       at = nearest
     }
  od;
  disoriented = true;
  for (j : 0 .. length - 1) {
    behind[j] = ahead[length - 1 - j];
    disoriented = disoriented && behind[j] == ahead[j]
  }
}

inline walk(me) {
  if
  :: pending[me] == STAY
  :: pending[me] == FORWARD || pending[me] == EITHER ->
     node[me] = (node[me] + 1) % N
  :: pending[me] == BACKWARD || pending[me] == EITHER ->
     node[me] = (node[me] + N - 1) % N
  fi;
  pending[me] = STAY
}
)";

constexpr absl::string_view kRuleSemantics = R"(
/* The first rule that matches in either reading decides. */
#define UNDECIDED 4
#define try(rule, as_read, other_way) \
  move = (move != UNDECIDED || !(rule(ahead) || rule(behind)) -> move : \
         (as_read == STAY -> STAY : \
         (disoriented || (rule(ahead) && rule(behind)) -> EITHER : \
         (rule(ahead) -> as_read : other_way))))

#define decide \
  move = UNDECIDED; \
$0  move = (move == UNDECIDED -> STAY : move); \
  assert(move != EITHER || disoriented)
)";

constexpr absl::string_view kTableSemantics = R"(
inline look_up() {
  move = STAY;
  for (i : 0 .. VIEWS - 1) {
    at = i * (K + 2);
    j = 0;
    do
    :: views(at) == length && j < length && views(at + 1 + j) == ahead[j] + 1 ->
       j++
    :: else -> break
    od;
    move = (j == length -> views(at + K + 1) : move)
  }
}
#define decide look_up()
)";

// In the order of Scheduler.
constexpr absl::string_view kProcesses[] = {R"(
proctype Rounds() {
  byte me;
  do
  :: d_step { for (me : 0 .. K - 1) { see(me); decide; pending[me] = move }; me = 0 }
     atomic { for (me : 0 .. K - 1) { walk(me) }; me = 0 }
  od
}
#define launch run Rounds()
)",
                                            R"(
/* A robot joins the next round by looking. Then all who joined move at once. */
proctype Robot(byte me) {
  do
  :: d_step { pending[me] == STAY -> see(me); decide; pending[me] = move }
  od
}
proctype Rounds() {
  byte me;
  do
  :: atomic { !idle -> for (me : 0 .. K - 1) { walk(me) }; me = 0 }
  od
}
#define launch for (robot : 0 .. K - 1) { run Robot(robot) }; run Rounds()
)",
                                            R"(
/* Nobody can tell when a stay is carried out, so it is never pending. */
proctype Robot(byte me) {
  do
  :: d_step { pending[me] == STAY -> see(me); decide; pending[me] = move }
  :: atomic { pending[me] != STAY -> walk(me) }
  od
}
#define launch for (robot : 0 .. K - 1) { run Robot(robot) }
)"};

constexpr absl::string_view kInit = R"(
init {
  int start;
  byte robot;
  atomic {
    do
    :: start < STARTS - 1 -> start++
    :: break
    od;
    for (robot : 0 .. K - 1) { node[robot] = starts(start * K + robot) }
    start = 0;
    launch
  }
}

ltl gathers { <> [] (together && idle) }
)";

// Rows of numbers, as a macro from an index to a number.
class NumberTable {
 public:
  NumberTable(absl::string_view name, int width) : name_(name), width_(width) {}

  int rows() const { return static_cast<int>(rows_.size()); }

  absl::Status Add(std::vector<int> row) {
    rows_.insert(std::move(row));
    if (std::ssize(rows_) * width_ <= kMaxPromelaNumbers) {
      return absl::OkStatus();
    }
    return OverLimit("the model's ", name_, " need more than the limit of ",
                     Counted(kMaxPromelaNumbers, "number"));
  }

  // Spin's parser fails on a list of 10,000 numbers, so it comes in parts.
  std::string Text() const {
    const int rows_in_part = 8000 / width_;
    std::string text = absl::StrCat("#define ", absl::AsciiStrToUpper(name_),
                                    " ", rows(), "\n");
    std::string lookup;
    int part = 0;
    for (auto row = rows_.begin(); row != rows_.end(); ++part) {
      std::vector<std::string> lines;
      while (row != rows_.end() && lines.size() < rows_in_part) {
        lines.push_back(absl::StrJoin(*row++, ", "));
      }
      absl::SubstituteAndAppend(&text, "hidden int $0$1[$2] = {\n  $3\n};\n",
                                name_, part, lines.size() * width_,
                                absl::StrJoin(lines, ",\n  "));
      const int first = part * rows_in_part * width_;
      lookup = part == 0
                   ? absl::StrCat(name_, "0[x]")
                   : absl::Substitute("((x) >= $0 -> $1$2[(x) - $0] : $3)",
                                      first, name_, part, lookup);
    }
    return absl::StrCat(text, "#define ", name_, "(x) ", lookup, "\n");
  }

 private:
  const std::string name_;
  const int width_;
  std::set<std::vector<int>> rows_;
};

std::string Constant(Move move) { return absl::AsciiStrToUpper(Name(move)); }

// Over the view `v`.
std::string Translate(const Expr& expr, Ring ring) {
  using enum Expr::Kind;
  if (expr.kind == kNumber) return absl::StrCat(expr.value);
  if (expr.kind == kGap) return absl::StrCat("v[", expr.value, "]");
  if (expr.kind == kNodes) return "N";
  if (expr.kind == kRobots) return "K";
  std::vector<std::string> x;
  x.reserve(expr.operands.size());
  for (const Expr& operand : expr.operands)
    x.push_back(Translate(operand, ring));
  if (expr.kind == kNegate) return absl::StrCat("(-", x[0], ")");
  if (expr.kind == kNot) return absl::StrCat("(!", x[0], ")");
  if (expr.kind == kModulo) {
    return absl::Substitute("(($0 % $1 + $1) % $1)", x[0],
                            rules::Evaluate(expr.operands[1], ring, {}));
  }
  const absl::string_view sign = expr.kind == kAnd     ? "&&"
                                 : expr.kind == kOr    ? "||"
                                 : expr.kind == kEqual ? "=="
                                                       : rules::Sign(expr.kind);
  return absl::StrCat("(", absl::StrJoin(x, absl::StrCat(" ", sign, " ")), ")");
}

absl::StatusOr<std::string> RulesAsMacros(const rules::RuleSet& set,
                                          Ring ring) {
  std::string macros;
  std::string tries;
  for (int i = 0; i < set.rules.size(); ++i) {
    const rules::Rule& rule = set.rules[i];
    Expr all{Expr::Kind::kAnd};
    for (int gap = 0; gap < rule.pattern.size(); ++gap) {
      if (const std::optional<Expr>& equals = rule.pattern[gap].equals) {
        all.operands.push_back(
            Expr::Of(Expr::Kind::kEqual, {Expr::Kind::kGap, gap}, *equals));
      }
    }
    if (rule.guard) all.operands.push_back(*rule.guard);
    if (rules::Magnitude(all, ring) >= 0x1p30) {
      return OverLimit("the numbers in ", Quoted(set.Label(i)),
                       " may overflow Spin's 32-bit integers");
    }
    absl::SubstituteAndAppend(
        &macros, "\n/* $0 */\n#define rule$1(v) (length == $2",
        absl::StrReplaceAll(rules::Print(rule), {{"*/", "* /"}}), i + 1,
        rule.pattern.size());
    for (const Expr& condition : all.operands) {
      absl::StrAppend(&macros, " && ", Translate(condition, ring));
    }
    macros += ")\n";
    absl::SubstituteAndAppend(&tries, "  try(rule$0, $1, $2); \\\n", i + 1,
                              Constant(rule.move),
                              Constant(Mirrored(rule.move)));
  }
  return macros + absl::Substitute(kRuleSemantics, tries);
}

absl::StatusOr<std::string> ViewsAsTable(const Algorithm& algorithm, Ring ring,
                                         const StopCheck& stop) {
  NumberTable views("views", ring.robots + 2);
  const auto add = [&](const std::vector<int>& view) -> absl::Status {
    ASSIGN_OR_RETURN(const Ruling ruling,
                     algorithm.Decide(Observation::OfView(ring, view)));
    if (ruling.action.move == Move::kStay) return absl::OkStatus();
    std::vector<int> row = {static_cast<int>(view.size())};
    for (const int gap : view) row.push_back(gap + 1);
    row.resize(ring.robots + 1);
    row.push_back(static_cast<int>(ruling.action.move));
    return views.Add(std::move(row));
  };
  const auto add_class = [&](const Configuration& configuration) {
    for (int robot = 0; robot < ring.robots; ++robot) {
      const std::vector<int> view =
          rules::ViewAmong(configuration.Gaps(), robot);
      RETURN_IF_ERROR(add(view));
      RETURN_IF_ERROR(add({view.rbegin(), view.rend()}));
    }
    return absl::OkStatus();
  };
  RETURN_IF_ERROR(ForEachClass(
      ring, {}, {.states = kMaxPromelaNumbers, .stop = stop}, add_class));
  if (views.rows() == 0) return "\n#define decide move = STAY\n";
  return absl::StrCat(
      "\n/* Each view in which a robot moves: its length, its gaps plus 1 "
      "padded to K,\n   and the move. */\n",
      views.Text(), kTableSemantics);
}

absl::StatusOr<std::string> Assemble(
    const Problem& problem, Starts starts,
    absl::FunctionRef<absl::StatusOr<std::string>()> write_algorithm) {
  const Ring ring = problem.ring;
  if (ring.robots > kMaxPromelaRobots) {
    return OverLimit("robots (k) is ", ring.robots,
                     "; the limit for Promela is ", kMaxPromelaRobots);
  }
  ASSIGN_OR_RETURN(const std::string algorithm, write_algorithm());
  NumberTable positions("starts", ring.robots);
  RETURN_IF_ERROR(starts([&](const Start& start) {
    return positions.Add(start.configuration.Positions());
  }));
  if (positions.rows() == 0) return NoStarts();

  std::string together = "true";
  std::string idle = "pending[0] == STAY";
  for (int i = 1; i < ring.robots; ++i) {
    if (i == 1) together.clear();
    absl::StrAppend(&together, i > 1 ? " && " : "", "node[", i, "] == node[0]");
    absl::StrAppend(&idle, " && pending[", i, "] == STAY");
  }
  return absl::StrCat(
      absl::Substitute(kPreamble, ring.robots, ring.nodes,
                       absl::AsciiStrToUpper(Name(problem.model.scheduler)),
                       ring.robots / 4 + 3, ring.nodes <= 256 ? "byte" : "int"),
      algorithm, "\n#define together (", together, ")\n#define idle (", idle,
      ")\n", kProcesses[static_cast<int>(problem.model.scheduler)],
      "\n/* The node of each robot, a start a line. */\n", positions.Text(),
      kInit);
}

}  // namespace

absl::StatusOr<std::string> ToPromela(const Problem& problem,
                                      const rules::RuleSet& set,
                                      Starts starts) {
  return Assemble(problem, starts,
                  [&] { return RulesAsMacros(set, problem.ring); });
}

absl::StatusOr<std::string> ToPromela(const Problem& problem,
                                      const Algorithm& algorithm, Starts starts,
                                      const StopCheck& stop) {
  return Assemble(problem, starts,
                  [&] { return ViewsAsTable(algorithm, problem.ring, stop); });
}

}  // namespace ringsynth::check
