#include "server/proof/ring_theory.h"

#include <algorithm>

#include "absl/strings/str_cat.h"

namespace ringsynth::proof {
namespace {

// The edges from robot 0 forward to `robot`.
Term Arc(const Terms& gaps, int robot) {
  Terms parts(gaps.begin(), gaps.begin() + robot);
  parts.push_back(Number(robot));
  return Sum(parts);
}

Term Gathered(const Terms& gaps) {
  Terms spans;
  for (const Term& gap : gaps) spans.push_back(Equal(gap, "(- n 1)"));
  return Or(spans);
}

Term Periodic(const Terms& gaps) {
  const int robots = static_cast<int>(gaps.size());
  Terms ways;
  for (int period = 1; period < robots; ++period) {
    if (robots % period == 0) {
      ways.push_back(Equal(gaps, Rotated(gaps, period)));
    }
  }
  return Or(ways);
}

Term HasMirror(const Terms& gaps) {
  Terms ways;
  for (int first = 0; first < gaps.size(); ++first) {
    ways.push_back(Equal(gaps, Reversed(Rotated(gaps, first))));
  }
  return Or(ways);
}

Term PeriodicOrEdgeEdge(const Terms& gaps) {
  const int robots = static_cast<int>(gaps.size());
  Terms ways = {Call("periodic", gaps)};
  // An axis halves an edge only inside a gap of an even number of nodes.
  const auto even = [](const Term& gap) {
    return Equal(Call("mod", {gap, "2"}), "0");
  };
  for (int first = 0; robots % 2 == 0 && first < robots / 2; ++first) {
    ways.push_back(
        And({Equal(Rotated(gaps, first), Reversed(Rotated(gaps, first + 1))),
             even(gaps[first]), even(gaps[first + robots / 2])}));
  }
  return Or(ways);
}

// On a line, the robots meet at the median, so the smaller side crosses a gap.
Term CutCost(const Terms& gaps) {
  const int robots = static_cast<int>(gaps.size());
  Terms crossings;
  for (int behind = 1; behind < robots; ++behind) {
    crossings.push_back(Call("*", {Number(std::min(behind, robots - behind)),
                                   Call("+", {gaps[behind - 1], "1"})}));
  }
  return Sum(crossings);
}

Term IsBestCut(const Terms& gaps) {
  Terms no_worse;
  for (int first = 1; first < gaps.size(); ++first) {
    no_worse.push_back(Call("<=", {Call("cut_cost", gaps),
                                   Call("cut_cost", Rotated(gaps, first))}));
  }
  return And(no_worse);
}

// The Weber nodes lie from the lower to the upper median of each best cut.
Term ApproachesTheWeberNode(const Terms& gaps) {
  const int robots = static_cast<int>(gaps.size());
  const auto best = [&](int first) {
    return Call("best_cut", Rotated(gaps, first));
  };
  const auto lower = [&](int first) {
    return Arc(gaps, (first + (robots - 1) / 2) % robots);
  };
  Terms cuts;
  for (int first = 0; first < robots; ++first) {
    Terms median = {
        Call("<=", {"2", Call("*", {"2", lower(first)}), "n"}),
        Equal(lower(first), Arc(gaps, (first + robots / 2) % robots))};
    for (int other = 0; other < first; ++other) {
      median.push_back(Implies(best(other), Equal(lower(other), lower(first))));
    }
    cuts.push_back(Implies(best(first), And(median)));
  }
  return And(cuts);
}

// Whether robot 0, stepping forward, is paired off with one that comes the
// other way. Of its tower, the robots behind it are paired first.
Term Swaps(const Terms& gaps, const Terms& steps) {
  Terms oncoming;
  Terms rivals;
  for (int other = 1; other < gaps.size(); ++other) {
    const auto count = [&](const Term& edges, int step) {
      return If(And({Equal(Arc(gaps, other), edges),
                     Equal(steps[other], Number(step))}),
                "1", "0");
    };
    oncoming.push_back(count("1", -1));
    rivals.push_back(count("n", 1));
  }
  return And({Equal(steps[0], "1"), Call(">", {Sum(oncoming), Sum(rivals)})});
}

std::string Shifts(int robots) {
  Terms parameters = Numbered("x", robots);
  const Terms own_steps = Numbered("s", robots);
  const Term swaps = Swaps(parameters, own_steps);
  parameters.insert(parameters.end(), own_steps.begin(), own_steps.end());
  std::string text = Comment(
      "Two robots that swap places leave what they would by staying. Counted\n"
      "so, the robots keep their order.");
  text += Define("swaps", parameters, "Bool", swaps);
  for (int robot = 0; robot < robots; ++robot) {
    Terms ahead = Rotated(GapsNow(robots), robot);
    Terms behind = Reversed(ahead);
    const Terms steps = Rotated(Steps(robots), robot);
    for (int i = 0; i < robots; ++i) {
      ahead.push_back(steps[i]);
      behind.push_back(Call("-", {steps[(robots - i) % robots]}));
    }
    text += Define(
        absl::StrCat("shift", robot), {}, "Int",
        If(Or({Call("swaps", ahead), Call("swaps", behind)}), "0", steps[0]));
  }
  return text;
}

}  // namespace

// Shortest paths to one node all avoid the point opposite, so some cut loses
// nothing.
std::string WeberBound(const Term& name, const Terms& gaps) {
  std::string text = Comment("The Weber bound: the cost of a best cut.") +
                     Declare({name}, "Int");
  Terms attained;
  for (int first = 0; first < gaps.size(); ++first) {
    const Term cost = Call("cut_cost", Rotated(gaps, first));
    text += Assert(Call("<=", {name, cost}));
    attained.push_back(Equal(name, cost));
  }
  return text + Assert(Or(attained));
}

std::string AnyConfiguration(int robots) {
  const Terms gaps = GapsNow(robots);
  std::string text =
      Comment("Any configuration on n nodes. Robot i is just before gap gi.");
  text += Declare({"n"}, "Int") + Declare(gaps, "Int") + Assert("(>= n 3)");
  for (const Term& gap : gaps) text += Assert(Call(">=", {gap, Number(-1)}));
  return text + Assert(Equal(Arc(gaps, robots), "n"));
}

std::string SymmetryTheory(int robots) {
  const Terms x = Numbered("x", robots);
  return absl::StrCat(
      "\n", Define("gathered", x, "Bool", Gathered(x)),
      Define("periodic", x, "Bool", Periodic(x)),
      Define("mirrored", x, "Bool", HasMirror(x)),
      Comment("Periodic, or edge-edge."),
      Define("lost_by_symmetry", x, "Bool", PeriodicOrEdgeEdge(x)));
}

std::string RingTheory(int robots) {
  const Terms gaps = GapsNow(robots);
  const Terms x = Numbered("x", robots);
  return absl::StrCat(
      AnyConfiguration(robots), SymmetryTheory(robots),
      Comment("The moves to meet at the median if nobody enters the last gap."),
      Define("cut_cost", x, "Int", CutCost(x)),
      Define("best_cut", x, "Bool", IsBestCut(x)), WeberBound("weber", gaps),
      Comment("There is one Weber node, and robot 0's step forward nears it."),
      Define("approaches", x, "Bool", ApproachesTheWeberNode(x)));
}

std::string StepTheory(int robots) {
  const Terms gaps = GapsNow(robots);
  const Terms steps = Steps(robots);
  std::string text = Comment(
      "A step: robot i goes di nodes forward. The robots of a tower are "
      "alike,\n"
      "so number them in the order in which they end up.");
  text += Declare(steps, "Int");
  Terms movers;
  for (int i = 0; i < robots; ++i) {
    text += Assert(Call("<=", {Number(-1), steps[i], "1"}));
    text += Assert(Implies(Equal(gaps[i], Number(-1)),
                           Call("<=", {steps[i], steps[(i + 1) % robots]})));
    movers.push_back(If(Equal(steps[i], "0"), "0", "1"));
  }
  text += Define("moved", {}, "Int", Sum(movers)) + Assert("(> moved 0)");
  text += Shifts(robots);

  const Terms shifts = Numbered("shift", robots);
  text += Comment("The gaps after the step.");
  for (int i = 0; i < robots; ++i) {
    text += Define(
        GapsNext(robots)[i], {}, "Int",
        Call("-", {Sum({gaps[i], shifts[(i + 1) % robots]}), shifts[i]}));
  }
  return text;
}

}  // namespace ringsynth::proof
