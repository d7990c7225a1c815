#include <algorithm>
#include <map>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/pictures/formats.h"
#include "common/pictures/svg.h"
#include "common/sweep/formats.h"

namespace ringsynth::sweep {
namespace {

// In characters. Further columns go into another table.
constexpr size_t kTerminalWidth = 100;
constexpr size_t kPageWidth = 64;
constexpr size_t kGutter = 2;
// A page can break between tables, but not inside one.
constexpr size_t kRowsOfALatexTable = 30;

using Line = std::vector<std::string>;
using Table = std::vector<Line>;  // The first line is the header.

// What the formats have in common.
class Layout {
 public:
  explicit Layout(const Grid& grid) : starts_named_(!grid.starts.empty()) {
    const std::vector<Axis> varied = grid.Varied();
    labels_ = varied.size() + 1;
    Line header;
    for (const Axis& axis : varied) header.emplace_back(axis.name);
    header.emplace_back("k");
    for (const Column& column : grid.columns) {
      header.push_back((column.graphs.empty() ? "n=" : "") + column.Text());
      if (column.graphs.size() != 1 || column.graphs[0].Name() == header.back())
        continue;
      header.back() = absl::StrCat("G", long_names_.size() + 1);
      long_names_.push_back({header.back(), column.graphs[0].Name()});
    }
    whole_.push_back(std::move(header));
    for (const Row& row : grid.rows) {
      Line& line = whole_.emplace_back();
      for (const Axis& axis : varied) line.push_back(axis.value(row.model));
      line.push_back(absl::StrCat(row.robots));
      for (const Cell& cell : row.cells)
        line.push_back(cell.judgement ? Mark(*cell.judgement) : "");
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
    key.insert(key.end(), long_names_.begin(), long_names_.end());
    return key;
  }

  static size_t Width(const Table& table, size_t column) {
    size_t width = 0;
    for (const Line& line : table) width = std::max(width, line[column].size());
    return width;
  }

 private:
  std::string Mark(const Judgement& judgement) {
    std::string mark = judgement.Mark();
    const auto explain = [&](const std::string& sign, const char* meaning) {
      key_[{judgement.answer, sign}] = {sign, meaning};
    };
    switch (judgement.answer) {
      case Solvability::kPossible:
        explain(mark, "possible");
        break;
      case Solvability::kImpossible:
        explain(mark, starts_named_ ? "impossible"
                                    : "impossible from each of these starts; "
                                      "--any-start --start all tries others");
        break;
      case Solvability::kNoStart:
        explain(mark, "no such start");
        break;
      case Solvability::kSomeStarts:
        if (judgement.share && judgement.share->largest) {
          explain("a/b",
                  "one algorithm serves a of the b starts, and none more");
        } else {
          explain("a+/b",
                  "one algorithm serves a of the b starts, and none all");
        }
        break;
      case Solvability::kUndecided: {
        const auto [note, is_new] =
            note_numbers_.try_emplace(judgement.reason, reasons_.size() + 1);
        if (is_new) reasons_.push_back(judgement.reason);
        absl::StrAppend(&mark, note->second);
      }
    }
    return mark;
  }

  bool starts_named_;
  size_t labels_;
  Table whole_;
  Table long_names_;  // Of graphs, each after its heading.
  std::map<std::pair<Solvability, std::string>, Line> key_;
  std::vector<std::string> reasons_;
  std::map<std::string, size_t> note_numbers_;
};

// The first `left` columns are flush left, and the others flush right.
std::string Aligned(const Table& table, size_t left) {
  std::vector<int> widths(table.front().size());
  for (size_t i = 0; i < widths.size(); ++i)
    widths[i] = static_cast<int>(Layout::Width(table, i));
  std::string text;
  // Nothing follows the last column.
  if (left == widths.size()) widths.back() = 0;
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
    for (size_t i = layout.labels() - 1; i < header.size(); ++i) {
      header[i] =
          i < layout.labels() || grid.columns[0].graphs.empty()
              ? "$" + absl::StrReplaceAll(header[i], {{"=", "{=}"}}) + "$"
              : pictures::EscapeTex(header[i]);
    }
    for (size_t i = 1; i < table.size(); ++i) {
      if ((i - 1) % kRowsOfALatexTable == 0) {
        absl::StrAppend(&text, "\\par\\medskip\n\\begin{tabular}{",
                        std::string(layout.labels() - 1, 'l'), "r|",
                        std::string(header.size() - layout.labels(), 'c'),
                        "}\n", LatexLine(header), "\\hline\n");
      }
      text += LatexLine(table[i]);
      if (i % kRowsOfALatexTable == 0 || i + 1 == table.size())
        text += "\\end{tabular}\n";
    }
  }
  text += "\\par\\medskip\\footnotesize\n";
  for (const Line& line : layout.Key()) {
    absl::StrAppend(&text, line[0] == "-" ? "--" : line[0], ": ",
                    pictures::EscapeTex(line[1]), "\\par\n");
  }
  return text + "\\end{center}\n";
}

std::string ToHtml(const Grid& grid) {
  using pictures::EscapeMarkup;
  const Layout layout(grid);
  const Table table = layout.Tables(SIZE_MAX).front();
  std::string text = absl::StrCat("<table>\n<caption>",
                                  EscapeMarkup(grid.Title()), "</caption>\n");
  for (size_t row = 0; row < table.size(); ++row) {
    text += "<tr>";
    for (size_t i = 0; i < table[row].size(); ++i) {
      absl::StrAppendFormat(&text, "<%1$s>%2$s</%1$s>",
                            row == 0 || i < layout.labels() ? "th" : "td",
                            EscapeMarkup(table[row][i]));
    }
    text += "</tr>\n";
  }
  text += "</table>\n<ul>\n";
  for (const Line& line : layout.Key()) {
    absl::StrAppend(&text, "<li><code>", line[0],
                    "</code>: ", EscapeMarkup(line[1]), "</li>\n");
  }
  return text + "</ul>\n";
}

}  // namespace ringsynth::sweep
