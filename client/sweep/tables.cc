#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "client/pictures/formats.h"
#include "client/sweep/formats.h"

namespace ringsynth::sweep {
namespace {

// In characters. Further columns go into another table.
constexpr size_t kTerminalWidth = 100;
constexpr size_t kPageWidth = 64;
constexpr size_t kGutter = 2;

using Line = std::vector<std::string>;
using Table = std::vector<Line>;  // The first line is the header.

// What the three formats have in common.
class Layout {
 public:
  explicit Layout(const Grid& grid) {
    const std::vector<Axis> varied = grid.Varied();
    labels_ = varied.size() + 1;
    Line header;
    for (const Axis& axis : varied) header.emplace_back(axis.name);
    header.emplace_back("k");
    for (const Column& column : grid.columns)
      header.push_back("n=" + column.Text());
    whole_.push_back(std::move(header));
    for (const Row& row : grid.rows) {
      Line& line = whole_.emplace_back();
      for (const Axis& axis : varied) line.push_back(axis.value(row.model));
      line.push_back(absl::StrCat(row.robots));
      for (const Cell& cell : row.cells)
        line.push_back(cell.finding ? Mark(*cell.finding) : "");
    }
  }

  // How many columns name the row.
  size_t labels() const { return labels_; }

  // Each repeats the labels, and has at least one column besides.
  std::vector<Table> Tables(size_t most_width) const {
    Table labels;
    for (const Line& line : whole_)
      labels.emplace_back(line.data(), line.data() + labels_);
    size_t labels_width = 0;
    for (size_t i = 0; i < labels_; ++i)
      labels_width += Width(whole_, i) + kGutter;
    std::vector<Table> tables;
    size_t width = 0;
    for (size_t i = labels_; i < whole_.front().size(); ++i) {
      if (tables.empty() || width + Width(whole_, i) > most_width) {
        tables.push_back(labels);
        width = labels_width;
      }
      width += Width(whole_, i) + kGutter;
      for (size_t line = 0; line < whole_.size(); ++line)
        tables.back()[line].push_back(whole_[line][i]);
    }
    return tables;
  }

  // Each mark that occurs, and its meaning.
  Table Key() const {
    Table key;
    for (const auto& [order, line] : key_) key.push_back(line);
    for (size_t i = 0; i < reasons_.size(); ++i)
      key.push_back({absl::StrCat("?", i + 1), "undecided, " + reasons_[i]});
    return key;
  }

  static size_t Width(const Table& table, size_t column) {
    size_t width = 0;
    for (const Line& line : table) width = std::max(width, line[column].size());
    return width;
  }

 private:
  std::string Mark(const Finding& finding) {
    const Finding::Share share = finding.share.value_or(Finding::Share());
    const auto explained = [&](const char* mark, const char* meaning) {
      key_[{finding.answer, mark}] = {mark, meaning};
      return mark;
    };
    switch (finding.answer) {
      case Answer::kPossible:
        return explained("yes", "possible");
      case Answer::kImpossible:
        return explained("no", "impossible");
      case Answer::kNoStart:
        return explained("-", "no such start");
      case Answer::kSomeStarts:
        explained(share.largest ? "a/b" : "a+/b",
                  share.largest
                      ? "one algorithm serves a of the b starts, and none more"
                      : "one algorithm serves a of the b starts, and none all");
        return absl::StrCat(share.served, share.largest ? "/" : "+/",
                            share.starts);
      case Answer::kUndecided:
        break;
    }
    auto known = std::ranges::find(reasons_, finding.reason);
    if (known == reasons_.end()) known = reasons_.insert(known, finding.reason);
    return absl::StrCat("?", known - reasons_.begin() + 1);
  }

  size_t labels_;
  Table whole_;
  std::map<std::pair<Answer, std::string>, Line> key_;
  std::vector<std::string> reasons_;
};

// The first `left` columns are flush left, and the others flush right.
std::string Aligned(const Table& table, size_t left) {
  std::vector<int> widths(table.front().size());
  for (size_t i = 0; i < widths.size(); ++i)
    widths[i] = static_cast<int>(Layout::Width(table, i));
  std::string text;
  for (const Line& line : table) {
    std::string padded;
    for (size_t i = 0; i < line.size(); ++i) {
      absl::StrAppendFormat(&padded, "%*s", i < left ? -widths[i] : widths[i],
                            line[i]);
      padded.append(kGutter, ' ');
    }
    absl::StrAppend(&text, absl::StripTrailingAsciiWhitespace(padded), "\n");
  }
  return text;
}

std::string EscapeMarkdown(absl::string_view text) {
  std::string escaped;
  for (const char sign : text) {
    if (absl::string_view(R"(\`*_[]<>|&~$)").find(sign) != std::string::npos)
      escaped += '\\';
    escaped += sign;
  }
  return escaped;
}

std::string LatexLine(const Line& line) {
  return absl::StrJoin(line, " & ",
                       [](std::string* text, const std::string& cell) {
                         *text += cell == "-" ? "--" : cell;
                       }) +
         " \\\\\n";
}

}  // namespace

std::string ToText(const Grid& grid) {
  const Layout layout(grid);
  std::string text = grid.Title() + "\n";
  for (const Table& table : layout.Tables(kTerminalWidth))
    absl::StrAppend(&text, "\n", Aligned(table, layout.labels() - 1));
  const Table key = layout.Key();
  return key.empty() ? text : absl::StrCat(text, "\n", Aligned(key, 2));
}

std::string ToMarkdown(const Grid& grid) {
  const Layout layout(grid);
  std::string text = absl::StrCat("*", EscapeMarkdown(grid.Title()), "*\n\n");
  for (Table& table : layout.Tables(kTerminalWidth)) {
    Line rule(layout.labels() - 1, "---");
    rule.resize(table.front().size(), "--:");
    table.insert(table.begin() + 1, std::move(rule));
    for (const Line& line : table)
      absl::StrAppend(&text, "| ", absl::StrJoin(line, " | "), " |\n");
    text += "\n";
  }
  for (const Line& line : layout.Key())
    absl::StrAppend(&text, "- `", line[0], "`: ", EscapeMarkdown(line[1]),
                    "\n");
  return text;
}

std::string ToLatex(const Grid& grid) {
  const Layout layout(grid);
  std::string text =
      absl::StrCat("\\begin{center}\\setlength\\tabcolsep{3pt}\n",
                   pictures::EscapeTex(grid.Title()), "\n");
  for (const Table& table : layout.Tables(kPageWidth)) {
    Line header = table.front();
    for (size_t i = layout.labels() - 1; i < header.size(); ++i)
      header[i] = "$" + absl::StrReplaceAll(header[i], {{"=", "{=}"}}) + "$";
    absl::StrAppend(&text, "\\par\\medskip\n\\begin{tabular}{",
                    std::string(layout.labels() - 1, 'l'), "r|",
                    std::string(header.size() - layout.labels(), 'c'), "}\n",
                    LatexLine(header), "\\hline\n");
    for (size_t i = 1; i < table.size(); ++i) text += LatexLine(table[i]);
    text += "\\end{tabular}\n";
  }
  text += "\\par\\medskip\\footnotesize\n";
  for (const Line& line : layout.Key()) {
    absl::StrAppend(&text, line[0] == "-" ? "--" : line[0], ": ",
                    pictures::EscapeTex(line[1]), "\\par\n");
  }
  return text + "\\end{center}\n";
}

}  // namespace ringsynth::sweep
