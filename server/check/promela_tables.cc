#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/substitute.h"
#include "common/base/units.h"
#include "common/model/classes.h"
#include "server/check/promela.h"
#include "server/check/promela_algorithm.h"

namespace ringsynth::check::promela {
namespace {

constexpr absl::string_view kTableHeading = R"(
/* Each view in which a robot acts, in ascending order: its own light; for each
   colour on each node, ((offset + VISIBILITY) * COLOURS + colour) * K + count,
   padded with 0; and 8 * move + light. */
)";

constexpr absl::string_view kTableSemantics = R"(
hidden int sought[KEY], low, high;
inline look_up(me) {
  way = 0;
  observe(me);
  for (i : 0 .. KEY - 1) { sought[i] = 0 }
  sought[0] = own;
  j = 1;
  for (i : 0 .. places - 1) {
    for (c : 0 .. COLOURS - 1) {
      if
      :: crowd(i, c) > 0 ->
         sought[j] = ((offset(i) + VISIBILITY) * COLOURS + c) * K + crowd(i, c);
         j++
      :: else
      fi
    }
  }
  said = 8 * STAY + own;
  low = 0;
  high = VIEWS;
  do
  :: low == high -> break
  :: else ->
     i = (low + high) / 2;
     at = i * (KEY + 1);
     j = 0;
     do
     :: j < KEY && views(at + j) == sought[j] -> j++
     :: else -> break
     od;
     if
     :: j == KEY -> said = views(at + KEY); low = high
     :: j < KEY && views(at + j) < sought[j] -> low = i + 1
     :: else -> high = i
     fi
  od;
  move = said / 8;
  shine = said % 8
}
#define decide look_up(me)
)";

// Asks the algorithm about every view of a ring.
class ViewLister {
 public:
  ViewLister(const Algorithm& algorithm, const Problem& problem,
             const StopCheck& stop)
      : algorithm_(algorithm),
        ring_(problem.ring),
        model_(problem.model),
        // On a small ring, a short-sighted robot sees some robots twice.
        key_(1 +
             ring_.robots * (2 * model_.sensor.visibility / ring_.nodes + 1)),
        views_("views", key_ + 1),
        budget_({.stop = stop}) {}

  absl::Status AddClass(const Configuration& configuration) {
    placements_ += std::pow(model_.colours, ring_.robots);
    if (model_.colours > 1 && placements_ > kMaxPromelaPlacements) {
      return OverLimit(
          "to list its views, the export would try more than the "
          "limit of ",
          Counted(kMaxPromelaPlacements, "class", "classes"), " with lights");
    }
    const std::vector<int> nodes = configuration.Positions();
    std::vector<Colour> lights(ring_.robots);
    for (int carried = 0; carried < ring_.robots;) {
      RETURN_IF_ERROR(budget_.Poll());
      for (int robot = 0; robot < ring_.robots; ++robot) {
        const Observation seen =
            Observation::Of(ring_, model_, nodes, lights, robot);
        RETURN_IF_ERROR(Add(seen));
        RETURN_IF_ERROR(Add(seen.Mirrored()));
      }
      for (carried = 0;
           carried < ring_.robots && ++lights[carried] == model_.colours;) {
        lights[carried++] = 0;
      }
    }
    return absl::OkStatus();
  }

  std::string Text() const {
    if (views_.rows() == 0)
      return "\n#define decide move = STAY; shine = own\n";
    return absl::StrCat(kTableHeading, "#define KEY ", key_, "\n",
                        views_.Text(), kTableSemantics);
  }

 private:
  static constexpr int kUnclear = 4;

  absl::Status Add(const Observation& seen) {
    // A view that the file cannot answer does harm only if a run meets it.
    const absl::StatusOr<Ruling> ruling = algorithm_.Decide(seen);
    if (!absl::IsInvalidArgument(ruling.status()))
      RETURN_IF_ERROR(ruling.status());
    if (ruling.ok() && ruling->action == Ruling::Idle(seen).action)
      return absl::OkStatus();
    std::vector<int> row = {seen.light};
    for (const auto [offset, colour, robots] : seen.sightings) {
      const int place = offset + model_.sensor.visibility;
      row.push_back((place * model_.colours + colour) * ring_.robots + robots);
    }
    row.resize(key_);
    row.push_back(ruling.ok() ? 8 * static_cast<int>(ruling->action.move) +
                                    ruling->action.light
                              : 8 * kUnclear);
    return views_.Add(std::move(row));
  }

  const Algorithm& algorithm_;
  const Ring ring_;
  const Model model_;
  const int key_;
  NumberTable views_;
  Budget budget_;
  double placements_ = 0;
};

}  // namespace

absl::Status NumberTable::Add(std::vector<int> row) {
  rows_.insert(std::move(row));
  if (std::ssize(rows_) * width_ <= kMaxPromelaNumbers) return absl::OkStatus();
  return OverLimit("the model's ", name_, " need more than the limit of ",
                   Counted(kMaxPromelaNumbers, "number"));
}

// Spin's parser fails on a list of 10,000 numbers, so it comes in parts.
std::string NumberTable::Text() const {
  const int rows_in_part = 8000 / width_;
  std::string text =
      absl::StrCat("#define ", absl::AsciiStrToUpper(name_), " ", rows(), "\n");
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
    lookup = part == 0 ? absl::StrCat(name_, "0[x]")
                       : absl::Substitute("((x) >= $0 -> $1$2[(x) - $0] : $3)",
                                          first, name_, part, lookup);
  }
  return absl::StrCat(text, "#define ", name_, "(x) ", lookup, "\n");
}

absl::StatusOr<std::string> ViewsAsTable(const Algorithm& algorithm,
                                         const Problem& problem,
                                         const StopCheck& stop) {
  ViewLister lister(algorithm, problem, stop);
  RETURN_IF_ERROR(ListClasses(
      problem.ring, {}, {.states = kMaxPromelaNumbers, .stop = stop},
      [&](const Configuration& one) { return lister.AddClass(one); }));
  return lister.Text();
}

}  // namespace ringsynth::check::promela
