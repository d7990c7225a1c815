// RFC 4180, with the separators and the clutter that spreadsheets leave.
#include <algorithm>
#include <optional>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/units.h"
#include "server/rules/rows.h"

namespace ringsynth::rules {
namespace {

constexpr int kMaxLinesAboveHeader = 20;

using Record = std::vector<Field>;

class RecordReader {
 public:
  RecordReader(const Source& source, absl::string_view rest, int line,
               char separator)
      : source_(source), rest_(rest), line_(line), separator_(separator) {}

  bool done() const { return rest_.empty(); }
  int line() const { return line_; }

  absl::StatusOr<Record> Next() {
    const absl::string_view whole = rest_;
    rest_ = whole.substr(0, kMaxRowBytes + 1);
    const size_t visible = rest_.size();
    Record record;
    do {
      ASSIGN_OR_RETURN(Field field, NextField());
      record.push_back(std::move(field));
    } while (absl::ConsumePrefix(&rest_, {&separator_, 1}));
    const size_t length = visible - rest_.size();
    if (length > kMaxRowBytes) {
      return source_.ErrorAt(record[0].offset,
                             "the row is longer than the limit of ",
                             FormatBytes(kMaxRowBytes));
    }
    rest_ = absl::ClippedSubstr(whole, length + 1);
    line_ +=
        1 + static_cast<int>(std::ranges::count(whole.substr(0, length), '\n'));
    return record;
  }

 private:
  // Leaves the separator or the line's end unread.
  absl::string_view TakeBare() {
    const auto end = std::ranges::find_if(
        rest_, [&](char c) { return c == separator_ || c == '\n'; });
    const absl::string_view bare = rest_.substr(0, end - rest_.begin());
    rest_.remove_prefix(bare.size());
    return Trimmed(bare);
  }

  absl::StatusOr<Field> NextField() {
    const absl::string_view start = rest_;
    const absl::string_view bare = TakeBare();
    Field field{"", source_.OffsetOf(bare.empty() ? start : bare)};
    if (!absl::StartsWith(bare, "\"")) {
      field.text = std::string(bare);
      return field;
    }
    rest_ = start.substr(bare.data() - start.data() + 1);
    while (true) {
      const size_t quote = rest_.find('"');
      if (quote == absl::string_view::npos) {
        return source_.ErrorAt(field.offset, "this quote is not closed within ",
                               FormatBytes(kMaxRowBytes));
      }
      field.text.append(rest_.data(), quote);
      rest_.remove_prefix(quote + 1);
      if (!absl::ConsumePrefix(&rest_, "\"")) break;
      field.text += '"';
    }
    if (const absl::string_view extra = TakeBare(); !extra.empty()) {
      return source_.ErrorAt(source_.OffsetOf(extra),
                             "expected the header's separator after the "
                             "closing quote");
    }
    field.text = std::string(Trimmed(field.text));
    return field;
  }

  const Source& source_;
  absl::string_view rest_;
  int line_;
  char separator_;
};

std::optional<size_t> ColumnOf(const Record& header, absl::string_view name,
                               size_t from = 0) {
  for (size_t i = from; i < header.size(); ++i) {
    if (absl::EqualsIgnoreCase(
            absl::StrReplaceAll(header[i].text, {{" ", "_"}}), name))
      return i;
  }
  return std::nullopt;
}

// The two columns that a table needs, or none if the record is no header.
std::optional<std::pair<size_t, size_t>> MainColumns(const Record& record) {
  for (const auto& [what, how] :
       {std::pair("gaps", "moves"), std::pair("view", "move")}) {
    if (ColumnOf(record, what) && ColumnOf(record, how))
      return {{*ColumnOf(record, what), *ColumnOf(record, how)}};
  }
  return std::nullopt;
}

bool IsComment(const Record& record) {
  return absl::StartsWith(record[0].text, "#");
}

struct CsvHeader {
  Record names;
  RecordReader below;
};

// A title or Excel's "sep=;" may stand above it. It tells the separator.
std::optional<CsvHeader> FindHeader(const Source& source) {
  absl::string_view rest = source.text();
  for (int line = 1, tried = 0; tried <= kMaxLinesAboveHeader; ++line) {
    const size_t end = rest.find('\n');
    if (!Trimmed(rest.substr(0, end)).empty()) {
      ++tried;
      for (const char separator : {',', ';', '\t', '|'}) {
        RecordReader reader(source, rest, line, separator);
        absl::StatusOr<Record> record = reader.Next();
        if (record.ok() && MainColumns(*record) &&
            (!IsComment(*record) || (*record)[0].text == "#")) {
          return CsvHeader{*std::move(record), reader};
        }
      }
    }
    if (end == absl::string_view::npos) break;
    rest.remove_prefix(end + 1);
  }
  return std::nullopt;
}

}  // namespace

bool HasCsvHeader(const Source& source) {
  return FindHeader(source).has_value();
}

absl::Status ForEachCsvRow(const Source& source, RowVisitor visit) {
  std::optional<CsvHeader> header = FindHeader(source);
  if (!header) {
    return source.ErrorAt(0,
                          "expected a header row that names the columns gaps "
                          "and moves, or view and move");
  }
  auto& [names, reader] = *header;
  const auto needed = MainColumns(names);
  const bool by_gaps = ColumnOf(names, "gaps") == needed->first;
  std::vector<std::pair<size_t, Field Row::*>> columns;
  for (const auto [name, field] : kColumns) {
    // A table of configurations may have columns of its own with these names.
    if (by_gaps && (field == &Row::view || field == &Row::move ||
                    field == &Row::light || field == &Row::model))
      continue;
    const std::optional<size_t> first = ColumnOf(names, name);
    if (!first) continue;
    if (const auto second = ColumnOf(names, name, *first + 1);
        second && field != &Row::gatherable) {
      return source.ErrorAt(names[*second].offset, "a second column is named ",
                            name);
    }
    columns.emplace_back(*first, field);
  }
  while (!reader.done()) {
    const int line = reader.line();
    ASSIGN_OR_RETURN(Record record, reader.Next());
    const size_t end = record.back().offset;
    while (!record.empty() && record.back().text.empty()) record.pop_back();
    if (record.empty() || (needed->first == 0 && IsComment(record))) continue;
    if (record.size() > names.size()) {
      return source.ErrorAt(record[names.size()].offset,
                            "the row has more cells than the header; put "
                            "quotes round a tuple that holds the separator");
    }
    record.resize(names.size(), Field{"", end});
    // Exports that were joined repeat their header.
    if (MainColumns(record) == needed) continue;
    Row row{line};
    for (const auto& [column, field] : columns)
      row.*field = std::move(record[column]);
    RETURN_IF_ERROR(visit(row));
  }
  return absl::OkStatus();
}

}  // namespace ringsynth::rules
