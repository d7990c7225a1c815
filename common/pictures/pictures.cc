#include "common/pictures/pictures.h"

#include "absl/strings/str_cat.h"
#include "common/base/status.h"
#include "common/pictures/formats.h"
#include "common/pictures/graph_panel.h"
#include "common/pictures/sheet.h"
#include "common/pictures/svg.h"

namespace ringsynth::pictures {
namespace {

constexpr size_t kMostPageScenes = 1001;
// Nodes and edges in all panels of a page, which keeps it to some megabytes.
constexpr size_t kMostPageWeight = 200'000;

// The text of LaTeX's article and of LNCS, less two lines for a caption.
constexpr Page kPaper = {342, 515};
constexpr Page kScreen = {456, 1000, true};

}  // namespace

absl::StatusOr<std::string> Render(const Storyboard& board,
                                   const Options& options) {
  RETURN_IF_ERROR(options.Check());
  std::optional<Storyboard> chosen;
  if (!options.scenes.empty()) {
    ASSIGN_OR_RETURN(chosen, board.Only(options.scenes));
  }
  const Storyboard& shown = chosen ? *chosen : board;
  switch (options.format) {
    case Format::kText:
      return ToTerminal(shown.Abridged(MostTerminalScenes(board.graph)),
                        options);
    case Format::kHtml: {
      RETURN_IF_ERROR(CheckPanelSize(board.graph));
      const size_t most = kMostPageWeight / (PanelWeight(board.graph) + 1);
      return ToHtml(shown.Abridged(std::min(kMostPageScenes, most)), options);
    }
    case Format::kTikz: {
      ASSIGN_OR_RETURN(const Drawing sheet, LayOut(shown, options, kPaper));
      return ToTikz(sheet);
    }
    case Format::kSvg: {
      ASSIGN_OR_RETURN(const Drawing sheet, LayOut(shown, options, kScreen));
      return SvgElement(sheet, absl::StrCat(board.title, ". ", board.Outcome()),
                        /*for_print=*/options.width.has_value());
    }
  }
  return BadInput("the picture has no known format");
}

}  // namespace ringsynth::pictures
