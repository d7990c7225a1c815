#include "client/cli/picture_options.h"

#include "client/cli/output.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/model/names.h"
#include "common/pictures/pictures.h"
#include "common/pictures/portrait.h"

namespace ringsynth::cli {
namespace {

using pictures::Format;

absl::StatusOr<Format> PictureFormatOf(const std::string& path) {
  constexpr absl::string_view kExtensions[] = {".svg", ".tex", ".tikz", ".html",
                                               ".txt"};
  constexpr Format kFormatOf[] = {Format::kSvg, Format::kTikz, Format::kTikz,
                                  Format::kHtml, Format::kText};
  ASSIGN_OR_RETURN(
      const int chosen,
      In(absl::StrCat("--picture: the extension of ", Quoted(path)),
         ParseName(std::filesystem::path(path).extension().native(),
                   kExtensions)));
  return kFormatOf[chosen];
}

// All but the format, which is each file's own.
absl::StatusOr<pictures::Options> ReadPictureOptions(
    const Arguments& arguments) {
  pictures::Options options = {.title = !arguments.Has("--no-title"),
                               .captions = !arguments.Has("--no-captions"),
                               .legend = !arguments.Has("--no-legend")};
  if (const auto text = arguments.Get("--scenes")) {
    ASSIGN_OR_RETURN(options.scenes,
                     In("--scenes", pictures::ParseScenes(*text)));
  }
  if (const auto text = arguments.Get("--layout")) {
    ASSIGN_OR_RETURN(const int layout,
                     In("--layout", ParseName(*text, pictures::kLayoutNames)));
    options.layout = static_cast<pictures::Layout>(layout);
  }
  if (const auto text = arguments.Get("--columns")) {
    ASSIGN_OR_RETURN(
        options.columns,
        In("--columns", ParseInteger(*text, 1, pictures::kMostColumns)));
  }
  if (const auto text = arguments.Get("--width")) {
    ASSIGN_OR_RETURN(options.width, In("--width", pictures::ParseWidth(*text)));
  }
  RETURN_IF_ERROR(options.Check());
  return options;
}

absl::Status WritePictures(const Arguments& arguments,
                           const pictures::Storyboard& board) {
  ASSIGN_OR_RETURN(pictures::Options options, ReadPictureOptions(arguments));
  for (const std::string& path : arguments.All("--picture")) {
    ASSIGN_OR_RETURN(options.format, PictureFormatOf(path));
    ASSIGN_OR_RETURN(const std::string picture,
                     In(absl::StrCat("--picture ", Quoted(path)),
                        pictures::Render(board, options)));
    Output file;
    RETURN_IF_ERROR(file.RedirectTo(path));
    file.stream() << picture;
    RETURN_IF_ERROR(file.Commit());
  }
  return absl::OkStatus();
}

absl::Status Draw(Session& session, absl::string_view subject,
                  const absl::StatusOr<pictures::Storyboard>& board) {
  if (!board.ok()) {
    return absl::DataLossError(absl::StrCat("the server sent a malformed ",
                                            subject, ": ",
                                            board.status().message()));
  }
  // If a file fails, the terminal still shows the run, and its scenes' numbers.
  absl::Status written = WritePictures(session.arguments(), *board);
  if (!session.arguments().Has("--json")) {
    ASSIGN_OR_RETURN(const std::string picture,
                     pictures::Render(*board, {.format = Format::kText}));
    session.out() << picture;
  }
  return written;
}

}  // namespace

Options PictureOptions() {
  return {
      {.name = "--picture",
       .placeholder = "FILE",
       .help = "Also draw to a .svg, .tex, .html or .txt file. Repeatable.",
       .repeatable = true},
      {"--scenes", "LIST", "Draw only these scenes, as in 0,3..5,loop..last."},
      {.name = "--layout",
       .placeholder = "NAME",
       .help = "rings, space-time, or auto (default), which draws rings if "
               "they fit.",
       .choices = {std::begin(pictures::kLayoutNames),
                   std::end(pictures::kLayoutNames)}},
      {"--columns", "COUNT", "Draw this many scenes side by side."},
      {"--width", "LENGTH", "The picture's width, as in 240pt or 8.5cm."},
      {"--no-title", "", "Leave out the picture's title."},
      {"--no-captions", "", "Leave out the picture's captions."},
      {"--no-legend", "", "Leave out the picture's legend."}};
}

bool NamesPicture(const std::string& path) {
  return PictureFormatOf(path).ok();
}

absl::Status CheckPictureOptions(const Arguments& arguments) {
  bool sheet = false;
  for (const std::string& path : arguments.All("--picture")) {
    ASSIGN_OR_RETURN(const Format format, PictureFormatOf(path));
    sheet |= format == Format::kSvg || format == Format::kTikz;
    RETURN_IF_ERROR(In("--picture", Output::Check(path)));
  }
  for (const Option& option : PictureOptions()) {
    if (arguments.Has(option.name) && !arguments.Has("--picture"))
      return BadInput(option.name, " needs --picture FILE");
  }
  for (const char* const name : {"--layout", "--columns", "--width"}) {
    if (arguments.Has(name) && !sheet)
      return BadInput(name, " needs a .svg or .tex --picture");
  }
  return ReadPictureOptions(arguments).status();
}

absl::Status DrawPortrait(Session& session, const v1::Problem& problem,
                          const v1::ExplainResponse& answer) {
  return Draw(session, "explanation", pictures::Portrait(problem, answer));
}

absl::Status DrawRun(Session& session, const v1::Run& run) {
  return Draw(session, "run", pictures::Storyboard::Of(run));
}

}  // namespace ringsynth::cli
