#include "server/rpc/file_handlers.h"

#include "common/base/status.h"
#include "common/exports/exports.h"
#include "common/messages/starts.h"
#include "common/pictures/allowance.h"
#include "common/pictures/pictures.h"
#include "common/pictures/portrait.h"
#include "common/ring/names.h"
#include "common/sweep/cell_wire.h"
#include "common/sweep/formats.h"
#include "common/wire/wire.h"
#include "server/rpc/arena_graph_handlers.h"
#include "server/rpc/strategy_handlers.h"
#include "server/serving/priority.h"

namespace ringsynth::handlers {
namespace {

constexpr size_t kBytesInAFilePiece = 1 << 18;
constexpr size_t kLongestScenes = 10'000;
// A larger picture waits for its turn among the jobs.
constexpr size_t kBytesOfASmallPicture = 1 << 16;
constexpr int kStepsOfASmallPicture = 250;

absl::Status WritePieces(absl::string_view text, Writer<v1::FilePiece> write) {
  v1::FilePiece piece;
  while (!text.empty()) {
    size_t end = std::min(text.size(), kBytesInAFilePiece);
    while (end < text.size() && (text[end] & 0xC0) == 0x80) ++end;
    piece.set_text(text.data(), end);
    if (!write(piece)) return absl::CancelledError("cancelled");
    text.remove_prefix(end);
  }
  return absl::OkStatus();
}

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

// As in the CLI, a game has evidence for a named set of starts.
absl::StatusOr<v1::Problem> ToRefute(const v1::Problem& problem) {
  RETURN_IF_ERROR(KindOf(problem.starts()).status());
  if (IsSearched(problem)) return problem;
  v1::Problem searched = problem;
  searched.clear_starts();
  SearchForSet(problem.starts(), searched);
  return searched.has_starts() ? searched : problem;
}

// This server's own handlers, on behalf of one call.
class HandlerSource final : public exports::Source {
 public:
  HandlerSource(Backend& backend, const Call& call)
      : backend_(backend), call_(call) {}

  absl::StatusOr<v1::Summary> Synthesize(
      const v1::SynthesizeRequest& request) override {
    return Summarize(backend_, call_, request);
  }
  absl::Status ExportStrategy(
      const v1::ExportStrategyRequest& request,
      exports::Sink<v1::ExportStrategyResponse> sink) override {
    return Pipe(handlers::ExportStrategy, request, sink);
  }
  absl::Status ExportArena(
      const v1::ExportArenaRequest& request,
      exports::Sink<v1::ExportArenaResponse> sink) override {
    return Pipe(handlers::ExportArena, request, sink);
  }
  absl::Status ExportEvidence(
      const v1::ExportEvidenceRequest& request,
      exports::Sink<v1::ExportEvidenceResponse> sink) override {
    return Pipe(handlers::ExportEvidence, request, sink);
  }

 private:
  // The sink's error comes first: the handler only learns that its stream
  // ended.
  template <typename Handler, typename Request, typename Sink>
  absl::Status Pipe(Handler handler, const Request& request, Sink sink) {
    absl::Status status;
    const absl::Status handled =
        handler(backend_, call_, request, [&](const auto& chunk) {
          if (status.ok()) status = sink(chunk);
          return status.ok();
        });
    status.Update(handled);
    return status;
  }

  Backend& backend_;
  const Call& call_;
};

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
  return WritePieces(file, write);
}

absl::Status ExportFile(Backend& backend, const Call& call,
                        const v1::ExportFileRequest& request,
                        Writer<v1::FilePiece> write) {
  ASSIGN_OR_RETURN(
      const exports::Format format,
      In("format", exports::FormatNamed(
                       request.format().empty() ? "jsonl" : request.format())));
  ASSIGN_OR_RETURN(const v1::Problem problem,
                   format.content == exports::Content::kEvidence
                       ? ToRefute(request.problem())
                       : request.problem());
  HandlerSource source(backend, call);
  const auto send = [&](const std::string& text) {
    return WritePieces(text, write);
  };
  ASSIGN_OR_RETURN(
      const Finality finality,
      exports::Export(format, {source, problem, request.strategy_id(), send}));
  if (!finality.partial()) return absl::OkStatus();
  v1::FilePiece last;
  last.set_not_final(finality.Reason());
  return write(last) ? absl::OkStatus() : absl::CancelledError("cancelled");
}

}  // namespace ringsynth::handlers
