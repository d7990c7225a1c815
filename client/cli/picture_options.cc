#include "client/cli/picture_options.h"

#include "client/cli/output.h"
#include "client/pictures/pictures.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/ring/names.h"

namespace ringsynth::cli {
namespace {

using Painter = std::string (*)(const pictures::Storyboard&);

absl::StatusOr<Painter> PainterFor(const std::string& path) {
  constexpr absl::string_view kExtensions[] = {".svg", ".tex", ".tikz", ".html",
                                               ".txt"};
  constexpr Painter kPainters[] = {pictures::ToSvg, pictures::ToTikz,
                                   pictures::ToTikz, pictures::ToHtml,
                                   pictures::ToTerminal};
  ASSIGN_OR_RETURN(
      const int chosen,
      In(absl::StrCat("--picture: the extension of ", Quoted(path)),
         ParseName(std::filesystem::path(path).extension().native(),
                   kExtensions)));
  return kPainters[chosen];
}

}  // namespace

Options PictureOptions() {
  return {{.name = "--picture",
           .placeholder = "FILE",
           .help = "Also draw to a .svg, .tex, .html or .txt file; repeatable.",
           .repeatable = true}};
}

bool NamesPicture(const std::string& path) { return PainterFor(path).ok(); }

absl::Status CheckPictureOptions(const Arguments& arguments) {
  for (const std::string& path : arguments.All("--picture")) {
    RETURN_IF_ERROR(PainterFor(path).status());
    RETURN_IF_ERROR(In("--picture", Output::Check(path)));
  }
  return absl::OkStatus();
}

absl::Status Draw(Session& session, const pictures::Storyboard& board) {
  for (const std::string& path : session.arguments().All("--picture")) {
    ASSIGN_OR_RETURN(const Painter paint, PainterFor(path));
    Output file;
    RETURN_IF_ERROR(file.RedirectTo(path));
    file.stream() << paint(board);
    RETURN_IF_ERROR(file.Commit());
  }
  if (!session.arguments().Has("--json")) {
    session.out() << pictures::ToTerminal(board);
  }
  return absl::OkStatus();
}

absl::Status DrawRun(Session& session, const v1::Run& run) {
  const auto board = pictures::Storyboard::Of(run);
  if (board.ok()) return Draw(session, *board);
  return absl::DataLossError(absl::StrCat("the server sent a malformed run: ",
                                          board.status().message()));
}

}  // namespace ringsynth::cli
