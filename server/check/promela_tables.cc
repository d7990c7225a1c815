#include <cmath>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "absl/strings/substitute.h"
#include "common/base/units.h"
#include "common/model/classes.h"
#include "common/model/readings.h"
#include "server/check/promela.h"
#include "server/check/promela_algorithm.h"
#include "server/check/promela_graphs.h"

namespace ringsynth::check::promela {
namespace {

constexpr absl::string_view kTableHeading = R"(
/* Each view in which a robot acts, in ascending order: its own light; for each
   colour on each node, ((offset + VISIBILITY) * COLOURS + colour) * K + count,
   padded with 0; and 8 * move + light. */
)";

constexpr absl::string_view kGraphTableHeading = R"(
/* Each view in which a robot acts, in ascending order: whereabouts * COLOURS +
   its own light; for each colour on each place, (place * (COLOURS + 1) + colour)
   * K + count, padded with 0; and 8 * move + light. */
)";

constexpr absl::string_view kKeyOnRing = R"(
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
)";

// The end of look_up().
constexpr absl::string_view kSearch = R"(  said = 8 * STAY + own;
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
)";

constexpr absl::string_view kNoView =
    "\n#define decide move = STAY; shine = own\n";

absl::Status AdmitNumbers(absl::string_view name, int64_t numbers) {
  if (numbers <= kMaxPromelaNumbers) return absl::OkStatus();
  return OverLimit("the model's ", name, " need more than the limit of ",
                   Counted(kMaxPromelaNumbers, "number"));
}

// As the table has it: 8 * move + light. Empty if the robot does nothing.
absl::StatusOr<std::optional<int>> Answer(const Algorithm& algorithm,
                                          const Observation& seen,
                                          absl::FunctionRef<int(Move)> number) {
  constexpr int kUnclear = 4;
  const absl::StatusOr<Ruling> ruling = algorithm.Decide(seen);
  // A view that the file cannot answer does harm only if a run meets it.
  if (absl::IsInvalidArgument(ruling.status())) return 8 * kUnclear;
  RETURN_IF_ERROR(ruling.status());
  if (ruling->action == Ruling::Idle(seen).action) return std::nullopt;
  return 8 * number(ruling->action.move) + ruling->action.light;
}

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
    if (views_.rows() == 0) return std::string(kNoView);
    return absl::StrCat(kTableHeading, "#define KEY ", key_, "\n",
                        views_.Text(), kKeyOnRing, kSearch,
                        "#define decide look_up(me)\n");
  }

 private:
  absl::Status Add(const Observation& seen) {
    ASSIGN_OR_RETURN(const std::optional<int> answer,
                     Answer(algorithm_, seen,
                            [](Move move) { return static_cast<int>(move); }));
    if (!answer) return absl::OkStatus();
    std::vector<int> row = {seen.light};
    for (const auto [offset, colour, robots] : seen.sightings) {
      const int place = offset + model_.sensor.visibility;
      row.push_back((place * model_.colours + colour) * ring_.robots + robots);
    }
    row.resize(key_);
    row.push_back(*answer);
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

// Likewise on another graph. The model turns a patch itself, so one reading of
// that is enough. It knows no symmetry of a whole graph, so there each is
// listed.
class GraphViewLister {
 public:
  GraphViewLister(const Algorithm& algorithm, const Problem& problem,
                  const StopCheck& stop)
      : algorithm_(algorithm),
        ring_(problem.ring),
        model_(problem.model),
        cells_(model_.patch().Offsets()),
        budget_({.stop = stop}) {}

  absl::StatusOr<std::string> Text() {
    const int spots = ring_.nodes * model_.colours;
    double placements = 1;
    for (int i = 0; i < ring_.robots; ++i)
      placements = placements * (spots + i) / (i + 1);
    if (placements > kMaxPromelaPlacements) {
      return OverLimit(
          "to list its views, the export would try more than the "
          "limit of ",
          Counted(kMaxPromelaPlacements, "placement"),
          " of the robots; a rule file needs no such list");
    }
    RETURN_IF_ERROR(PlaceFrom(0));
    if (answers_.empty()) return std::string(kNoView);
    NumberTable views("views", static_cast<int>(key_) + 1);
    for (const auto& [view, answer] : answers_) {
      std::vector<int> row = view;
      row.resize(key_);
      row.push_back(answer);
      RETURN_IF_ERROR(views.Add(std::move(row)));
    }
    return absl::StrCat(kGraphTableHeading, "#define KEY ", key_, "\n",
                        views.Text(), TableOnGraph(kSearch));
  }

 private:
  // Adds the other robots in all ways. A spot is a node and a light.
  absl::Status PlaceFrom(int spot) {
    if (nodes_.size() == ring_.robots) {
      for (int robot = 0; robot < ring_.robots; ++robot)
        RETURN_IF_ERROR(
            Add(Observation::Of(ring_, model_, nodes_, lights_, robot)));
      return budget_.Poll();
    }
    for (; spot < ring_.nodes * model_.colours; ++spot) {
      nodes_.push_back(spot / model_.colours);
      lights_.push_back(spot % model_.colours);
      RETURN_IF_ERROR(PlaceFrom(spot));
      nodes_.pop_back();
      lights_.pop_back();
    }
    return absl::OkStatus();
  }

  absl::Status Add(Observation seen) {
    const bool whole = !model_.sensor.short_sighted();
    key_ = std::max(key_, 1 + seen.sightings.size());
    if (!whole) seen = Readings(model_, seen).least();
    if (!whole && !patches_.insert(seen).second) return absl::OkStatus();
    ASSIGN_OR_RETURN(const std::optional<int> answer,
                     Answer(algorithm_, seen, [&](Move move) {
                       if (!HasPort(move)) return 0;
                       return MoveBy(whole ? WaysOf(model_, seen, move)
                                           : OnlyPort(PortOf(move)));
                     }));
    if (!answer) return absl::OkStatus();
    std::vector<int> row = {seen.place * model_.colours + seen.light};
    for (const Sighting& sighting : seen.sightings) {
      const int place =
          whole ? seen.NodeOf(sighting)
                : static_cast<int>(std::ranges::find(cells_, sighting.offset,
                                                     &Offset::Packed) -
                                   cells_.begin());
      const int colour = std::min<int>(sighting.colour, model_.colours);
      row.push_back((place * (model_.colours + 1) + colour) * ring_.robots +
                    sighting.robots);
    }
    std::sort(row.begin() + 1, row.end());
    answers_.emplace(std::move(row), *answer);
    return AdmitNumbers("views",
                        std::ssize(answers_) * static_cast<int64_t>(key_ + 1));
  }

  const Algorithm& algorithm_;
  const Ring ring_;
  const Model model_;
  const std::vector<Offset> cells_;
  Budget budget_;
  std::vector<int> nodes_;
  std::vector<Colour> lights_;
  size_t key_ = 0;  // The longest view, even one that the table leaves out.
  std::set<Observation> patches_;
  std::map<std::vector<int>, int> answers_;
};

}  // namespace

absl::Status NumberTable::Add(std::vector<int> row) {
  rows_.insert(std::move(row));
  return AdmitNumbers(name_, std::ssize(rows_) * width_);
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
  if (!problem.model.graph.is_ring())
    return GraphViewLister(algorithm, problem, stop).Text();
  ViewLister lister(algorithm, problem, stop);
  RETURN_IF_ERROR(ListClasses(
      problem.ring, {}, {.states = kMaxPromelaNumbers, .stop = stop},
      [&](const Configuration& one) { return lister.AddClass(one); }));
  return lister.Text();
}

}  // namespace ringsynth::check::promela
