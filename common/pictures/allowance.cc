#include "common/pictures/allowance.h"

#include "common/base/status.h"
#include "common/base/units.h"
#include "common/pictures/graph_panel.h"

namespace ringsynth::pictures {
namespace {

// All that Simulate and Play can send.
constexpr int64_t kMostSteps = 100'000;
constexpr int64_t kMostRobotSteps = 250'000;
constexpr int64_t kMostLabelBytesInAStep = 16'384;

constexpr int64_t kMostUncutScenes = 2'001;
constexpr int64_t kMostUncutRobots = 20'000;
constexpr int64_t kMostUncutWeight = 200'000;
constexpr int64_t kMostUncutTextBytes = 500'000;

absl::Status AtMost(int64_t most, int64_t count, absl::string_view subject,
                    absl::string_view unit, absl::string_view advice = "") {
  if (count <= most) return absl::OkStatus();
  return OverLimit(subject, " ", FormatCount(count), " ", unit,
                   "; the limit is ", FormatCount(most), advice);
}

}  // namespace

absl::Status AdmitRun(const v1::Run& run) {
  RETURN_IF_ERROR(AtMost(kMostSteps, run.steps_size(), "it has", "steps"));
  RETURN_IF_ERROR(AtMost(kMostRobotSteps,
                         int64_t{run.steps_size()} * run.start_size(), "it has",
                         "steps times robots"));
  for (const v1::Run::Step& step : run.steps()) {
    if (step.actions_size() > run.start_size())
      return BadInput("a step has more actions than there are robots");
    int64_t bytes = 0;
    for (const v1::Run::Action& action : step.actions())
      bytes += std::ssize(action.rule());
    RETURN_IF_ERROR(
        AtMost(kMostLabelBytesInAStep, bytes, "a step has", "bytes of labels"));
  }
  return absl::OkStatus();
}

absl::Status AdmitUncut(const Storyboard& board, const Options& options) {
  ASSIGN_OR_RETURN(const std::vector<bool> chosen, board.Among(options.scenes));
  int64_t scenes = 0;
  int64_t bytes = std::ssize(board.ending);
  for (size_t i = 0; i < board.scenes.size(); ++i) {
    const Scene& scene = board.scenes[i];
    const bool uncut = options.scenes.empty()
                           ? (scene.in_loop && board.graph.is_ring()) || i == 0
                           : chosen[i];
    if (!uncut) continue;
    ++scenes;
    for (const std::string& line : scene.caption) bytes += std::ssize(line);
  }
  constexpr char kSubject[] = "the picture would have";
  constexpr char kAdvice[] = ", so choose fewer scenes";
  RETURN_IF_ERROR(
      AtMost(kMostUncutScenes, scenes, kSubject, "scenes", kAdvice));
  RETURN_IF_ERROR(AtMost(kMostUncutRobots, scenes * board.ring.robots, kSubject,
                         "scenes times robots", kAdvice));
  // A lattice beyond the size of a panel is only listed, as text.
  if (CheckPanelSize(board.graph).ok()) {
    RETURN_IF_ERROR(AtMost(kMostUncutWeight, scenes * PanelWeight(board.graph),
                           kSubject, "scenes times nodes and edges", kAdvice));
  }
  return AtMost(kMostUncutTextBytes, bytes, kSubject, "bytes of captions");
}

}  // namespace ringsynth::pictures
