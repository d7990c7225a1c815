#include "server/rpc/draw_handlers.h"

#include "common/base/status.h"
#include "common/model/names.h"
#include "common/pictures/allowance.h"
#include "common/pictures/pictures.h"
#include "common/pictures/portrait.h"
#include "common/sweep/cell_wire.h"
#include "common/sweep/formats.h"
#include "server/rpc/pieces.h"
#include "server/serving/priority.h"

namespace ringsynth::handlers {
namespace {

constexpr size_t kLongestScenes = 10'000;
// A larger picture waits for its turn among the jobs.
constexpr size_t kBytesOfASmallPicture = 1 << 16;
constexpr int kStepsOfASmallPicture = 250;

absl::StatusOr<pictures::Options> PictureOptionsIn(
    const v1::DrawRequest& request) {
  pictures::Options options = {.title = !request.no_title(),
                               .captions = !request.no_captions(),
                               .legend = !request.no_legend()};
  if (!request.format().empty()) {
    ASSIGN_OR_RETURN(
        const int format,
        In("format", ParseName(request.format(), pictures::kFormatNames)));
    options.format = static_cast<pictures::Format>(format);
  }
  if (request.scenes().size() > kLongestScenes)
    return OverLimit("scenes is longer than ", kLongestScenes, " bytes");
  if (!request.scenes().empty()) {
    ASSIGN_OR_RETURN(options.scenes,
                     In("scenes", pictures::ParseScenes(request.scenes())));
  }
  if (!request.layout().empty()) {
    ASSIGN_OR_RETURN(
        const int layout,
        In("layout", ParseName(request.layout(), pictures::kLayoutNames)));
    options.layout = static_cast<pictures::Layout>(layout);
  }
  if (request.columns() != 0) options.columns = request.columns();
  if (!request.width().empty()) {
    ASSIGN_OR_RETURN(options.width,
                     In("width", pictures::ParseWidth(request.width())));
  }
  RETURN_IF_ERROR(options.Check());
  return options;
}

absl::StatusOr<std::string> PictureFor(const v1::DrawRequest& request) {
  ASSIGN_OR_RETURN(const pictures::Options options, PictureOptionsIn(request));
  const v1::DrawRequest::Portrait& portrait = request.portrait();
  ASSIGN_OR_RETURN(
      const pictures::Storyboard board,
      request.has_run()
          ? In("run", pictures::Storyboard::Of(request.run()))
          : In("portrait.explanation",
               pictures::Portrait(portrait.problem(), portrait.explanation())));
  RETURN_IF_ERROR(pictures::AdmitUncut(board, options));
  return pictures::Render(board, options);
}

absl::StatusOr<std::string> GridFor(const v1::DrawRequest& request) {
  ASSIGN_OR_RETURN(
      const sweep::Format format,
      In("format", sweep::FormatNamed(
                       request.format().empty() ? "text" : request.format())));
  ASSIGN_OR_RETURN(const sweep::Grid grid,
                   In("grid", sweep::GridOf(request.grid())));
  return format.write(grid);
}

}  // namespace

absl::Status Draw(Backend& backend, const Call& call,
                  const v1::DrawRequest& request, Writer<v1::FilePiece> write) {
  if (request.subject_case() == v1::DrawRequest::SUBJECT_NOT_SET)
    return BadInput("give one of run, portrait and grid");
  RETURN_IF_ERROR(In("run", pictures::AdmitRun(request.run())));
  ASSIGN_OR_RETURN(const Gate::Pass pass, backend.long_calls().Enter());
  std::string file;
  const auto draw = [&]() -> absl::Status {
    ASSIGN_OR_RETURN(
        file, request.has_grid() ? GridFor(request) : PictureFor(request));
    return absl::OkStatus();
  };
  const bool small = request.run().steps_size() <= kStepsOfASmallPicture &&
                     request.ByteSizeLong() <= kBytesOfASmallPicture;
  RETURN_IF_ERROR(small ? RunAtLowPriority(draw) : backend.RunJob(call, draw));
  return Pieces(write).End(file);
}

}  // namespace ringsynth::handlers
