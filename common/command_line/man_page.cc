#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/command_line/manual.h"

namespace ringsynth {
namespace {

// Left alone, roff would typeset these, and a pasted example would not run.
std::string Roff(absl::string_view text) {
  return absl::StrReplaceAll(text, {{"\\", "\\e"},
                                    {"-", "\\-"},
                                    {"'", "\\(aq"},
                                    {"\"", "\\(dq"},
                                    {"`", "\\(ga"},
                                    {"~", "\\(ti"},
                                    {"^", "\\(ha"}});
}

// A line that starts with a dot would be a request.
std::string TextLine(absl::string_view text) {
  return absl::StrCat("\\&", Roff(text), "\n");
}

std::string SynopsisLines(absl::string_view name, const Usage& usage) {
  return absl::StrCat(".B ", Roff(name), "\n", TextLine(usage.synopsis));
}

std::string OptionList(const Options& options) {
  std::string text;
  for (const Option& option : options) {
    absl::StrAppend(&text, ".TP\n.B ", Roff(FormOf(option)), "\n",
                    TextLine(option.help));
    if (option.has_variable) {
      absl::StrAppend(&text, "Variable:\n.BR ", VariableFor(option.name),
                      " .\n");
    }
  }
  return text;
}

std::string ExampleBlock(absl::string_view examples) {
  std::string text = ".PP\n.EX\n";
  for (const absl::string_view line :
       absl::StrSplit(examples, '\n', absl::SkipEmpty())) {
    text += TextLine(absl::StripPrefix(line, "  "));
  }
  return text + ".EE\n";
}

}  // namespace

std::string ManPage(const Manual& manual) {
  const Usage& program = manual.program;
  std::string text = absl::StrCat(
      ".TH ", absl::AsciiStrToUpper(program.name), " ", manual.man_section,
      " \"\" \"ringsynth " RINGSYNTH_VERSION "\"\n.nh\n.ad l\n.SH NAME\n",
      program.name, " \\- ", Roff(absl::StripSuffix(program.summary, ".")),
      "\n.SH SYNOPSIS\n", SynopsisLines(program.name, program), ".SH OPTIONS\n",
      OptionList(program.options + AboutOptions()));
  if (!manual.commands.empty()) text += ".SH COMMANDS\n";
  for (const Usage& command : manual.commands) {
    absl::StrAppend(
        &text, ".SS ", command.name, "\n",
        SynopsisLines(absl::StrCat(program.name, " ", command.name), command),
        ".PP\n", TextLine(command.summary), OptionList(command.options),
        ExampleBlock(command.examples));
  }
  return absl::StrCat(text, ".SH ENVIRONMENT\n", TextLine(manual.environment),
                      ".SH EXIT STATUS\n", TextLine(manual.exit_codes),
                      ".SH EXAMPLES\n", ExampleBlock(program.examples),
                      ".SH SEE ALSO\n", TextLine(manual.see_also),
                      ".PP\nThe full manual is installed in "
                      "share/doc/ringsynth.\n");
}

}  // namespace ringsynth
