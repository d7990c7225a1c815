// JSON objects, one a row: each on a line, spread over lines, or in one array.
#include <cmath>
#include <nlohmann/json.hpp>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "server/rules/expression_parser.h"
#include "server/rules/rows.h"

namespace ringsynth::rules {
namespace {

using Json = nlohmann::json;

// Turns the fields that matter into the cells that a CSV file would have.
class JsonRowReader : public nlohmann::json_sax<Json> {
 public:
  JsonRowReader(const Source& source, absl::string_view line, int number)
      : source_(source),
        line_(line),
        // Both changes keep each character in its column.
        plain_(absl::AsciiStrToLower(PlainSigns(line))) {
    row_.line = number;
    for (const Column& column : kColumns)
      (row_.*column.field).offset = source.OffsetOf(line);
  }

  absl::StatusOr<Row> Read() && {
    if (!Json::sax_parse(plain_, this)) return status_;
    return std::move(row_);
  }

  bool null() override { return depth_ == 1 || Add("null"); }
  bool boolean(bool value) override { return Add(value ? "true" : "false"); }
  bool number_integer(int64_t value) override { return Add(value); }
  bool number_unsigned(uint64_t value) override { return Add(value); }
  bool string(std::string& text) override { return Add(text); }
  bool binary(Json::binary_t& /*bytes*/) override { return Add("binary"); }

  // Data frames write whole numbers as 3.0.
  bool number_float(double value, const std::string& typed) override {
    const bool whole = std::abs(value) < 1e15 && value == std::floor(value);
    return whole ? Add(static_cast<int64_t>(value)) : Add(typed);
  }

  bool start_object(size_t /*size*/) override { return Descend(false); }
  bool start_array(size_t /*size*/) override { return Descend(depth_ == 1); }
  bool end_object() override { return --depth_ >= 0; }
  bool end_array() override { return --depth_ >= 0; }

  bool key(std::string& typed) override {
    if (depth_ != 1) return true;
    const absl::string_view name = Trimmed(typed);
    const auto* column = std::ranges::find(kColumns, name, &Column::name);
    field_ = column == std::end(kColumns) ? nullptr : &(row_.*column->field);
    if (field_ == nullptr) return true;
    if (!field_->text.empty() && (is_essential() || row_.gaps.text.empty())) {
      return Fail(field_->offset,
                  absl::StrCat(Quoted(name), " is given twice"));
    }
    const size_t at = plain_.find(absl::StrCat("\"", typed, "\""));
    if (at != std::string::npos) field_->offset = InSource(at);
    items_ = 0;
    return true;
  }

  bool parse_error(size_t bytes_read, const std::string& /*token*/,
                   const Json::exception& error) override {
    // The library's message goes "where - what; last read: raw bytes".
    absl::string_view why = error.what();
    why = why.substr(0, why.find("; last read"));
    const size_t dash = why.find(" - ");
    why.remove_prefix(dash == why.npos ? why.find(' ') + 1 : dash + 3);
    return Fail(InSource(bytes_read - 1),
                absl::StrCat("expected one JSON object for each row: ",
                             Printable(why.substr(0, 120))));
  }

 private:
  size_t InSource(size_t plain_offset) const {
    const size_t column =
        CountCharacters(absl::string_view(plain_).substr(0, plain_offset));
    return source_.OffsetOf(line_) + FirstCharacters(line_, column).size();
  }

  bool Fail(size_t offset, absl::string_view message) {
    status_ = source_.ErrorAt(offset, message);
    return false;
  }

  bool is_essential() const {
    return field_ == &row_.gaps || field_ == &row_.moves ||
           field_ == &row_.cost;
  }

  bool Add(const absl::AlphaNum& item) {
    if (field_ != nullptr) {
      absl::StrAppend(&field_->text, items_++ > 0 ? "," : "", item);
    }
    return true;
  }

  bool Descend(bool is_field_list) {
    // Released tables may have fields of their own with the newer names.
    if (field_ != nullptr && !is_field_list && !is_essential())
      field_ = nullptr;
    if (field_ != nullptr && !is_field_list) {
      return Fail(field_->offset, "this must be a value or a flat list");
    }
    return ++depth_ <= kMaxNesting ||
           Fail(InSource(0),
                absl::StrCat("the row is nested deeper than the limit of ",
                             kMaxNesting));
  }

  const Source& source_;
  const absl::string_view line_;
  const std::string plain_;
  Row row_;
  absl::Status status_;
  int depth_ = 0;
  Field* field_ = nullptr;  // Null inside a field that does not matter.
  int items_ = 0;
};

// The object that `rest` starts with. If its braces do not close, the line, so
// that the parser's error is near the cause.
absl::string_view ObjectAt(absl::string_view rest) {
  int depth = 0;
  bool quoted = false;
  for (size_t i = 0; i < std::min<size_t>(rest.size(), kMaxRowBytes); ++i) {
    if (quoted && rest[i] == '\n') break;
    if (rest[i] == '"') quoted = !quoted;
    if (quoted) {
      i += rest[i] == '\\';
    } else if (rest[i] == '{') {
      ++depth;
    } else if (rest[i] == '}' && --depth == 0) {
      return rest.substr(0, i + 1);
    }
  }
  return rest.substr(0, rest.find('\n'));
}

}  // namespace

absl::Status ForEachJsonlRow(const Source& source, RowVisitor visit) {
  absl::string_view rest = source.text();
  int line = 1;
  const auto skip = [&](size_t bytes) {
    line += static_cast<int>(std::ranges::count(rest.substr(0, bytes), '\n'));
    rest = absl::ClippedSubstr(rest, bytes);
  };
  std::optional<size_t> array;  // Where the open one begins.
  while (!Trimmed(rest).empty()) {
    skip(Trimmed(rest).data() - rest.data());
    rest = Trimmed(rest);
    const size_t offset = source.OffsetOf(rest);
    if (rest[0] == '#' || absl::StartsWith(rest, "//")) {
      skip(rest.find('\n'));
    } else if (rest[0] == (array ? ']' : '[') || (array && rest[0] == ',')) {
      if (rest[0] != ',') array = array ? std::nullopt : std::optional(offset);
      skip(1);
    } else if (rest[0] != '{') {
      return source.ErrorAt(offset, "expected one JSON object for each row");
    } else if (const absl::string_view object = ObjectAt(rest);
               object.size() > kMaxRowBytes) {
      return source.ErrorAt(offset, "the row is longer than the limit of ",
                            FormatBytes(kMaxRowBytes));
    } else {
      ASSIGN_OR_RETURN(const Row row,
                       JsonRowReader(source, object, line).Read());
      RETURN_IF_ERROR(visit(row));
      skip(object.size());
    }
  }
  // The rows that a cut file lacks would be taken for robots that stay.
  return array ? source.ErrorAt(*array, "this array is not closed")
               : absl::OkStatus();
}

}  // namespace ringsynth::rules
