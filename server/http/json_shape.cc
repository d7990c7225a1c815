#include "server/http/json_shape.h"

#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "common/base/units.h"
#include "nlohmann/json.hpp"

namespace ringsynth::http {
namespace {

namespace pb = google::protobuf;

// No call takes more: a batch's views, or the steps of a run with their
// actions.
constexpr int kMostObjectsInAList = 100'000;
constexpr int kMostObjects = 500'000;

std::string NoSuchField(const pb::Descriptor& type, absl::string_view name) {
  std::vector<absl::string_view> names(type.field_count());
  for (int i = 0; i < type.field_count(); ++i) {
    names[i] = type.field(i)->json_name();
  }
  std::string hint = DidYouMean(name, names);
  if (hint.empty() && !names.empty()) {
    hint = ", which has " + absl::StrJoin(names, ", ");
  }
  return absl::StrCat(Quoted(name), " is not a field of ", type.name(), hint);
}

const pb::FieldDescriptor* FieldNamed(const pb::Descriptor& type,
                                      const std::string& name) {
  for (int i = 0; i < type.field_count(); ++i) {
    if (type.field(i)->json_name() == name) return type.field(i);
  }
  return type.FindFieldByName(name);
}

// Maps and well-known types have JSON forms of their own.
bool IsLeftToProtobuf(const pb::FieldDescriptor& field) {
  return field.is_map() ||
         (field.message_type() != nullptr &&
          field.message_type()->file()->package() == "google.protobuf");
}

// It builds no tree, which could take thirty times the memory of the text.
class ShapeCheck final : public nlohmann::json::json_sax_t {
 public:
  explicit ShapeCheck(const pb::Descriptor& root) : root_(root) {}

  const absl::Status& status() const { return status_; }

  bool null() override { return Meet(Kind::kNull); }
  bool boolean(bool) override { return Meet(Kind::kScalar); }
  bool number_integer(int64_t) override { return Meet(Kind::kScalar); }
  bool number_unsigned(uint64_t) override { return Meet(Kind::kScalar); }
  bool number_float(double, const std::string&) override {
    return Meet(Kind::kScalar);
  }
  bool string(std::string&) override { return Meet(Kind::kScalar); }
  bool binary(binary_t&) override { return Meet(Kind::kScalar); }
  bool start_object(size_t) override { return Meet(Kind::kObject); }
  bool start_array(size_t) override { return Meet(Kind::kList); }
  bool end_object() override { return Leave(); }
  bool end_array() override { return Leave(); }

  bool key(std::string& name) override {
    if (unchecked_depth_ > 0) return true;
    Level& level = levels_.back();
    level.field = FieldNamed(*level.type, name);
    return level.field != nullptr || Fail(NoSuchField(*level.type, name));
  }

  bool parse_error(size_t, const std::string&,
                   const nlohmann::json::exception& error) override {
    // It begins with the exception's name, and may end with a whole file.
    const absl::string_view what = error.what();
    status_ =
        BadInput("bad JSON: ", Printable(what.substr(what.find(' ') + 1, 200)));
    return false;
  }

 private:
  enum class Kind { kNull, kScalar, kObject, kList };

  // An open object, or list.
  struct Level {
    const pb::Descriptor* type;  // Null for a list.
    const pb::FieldDescriptor* field = nullptr;
    int items = 0;
    std::vector<const pb::FieldDescriptor*> given;
  };

  bool Meet(Kind kind) {
    if (levels_.empty()) {
      levels_.push_back({&root_});
      return true;
    }
    Level& level = levels_.back();
    if (unchecked_depth_ > 0 || IsLeftToProtobuf(*level.field)) {
      unchecked_depth_ += kind == Kind::kObject || kind == Kind::kList;
      return true;
    }
    const pb::FieldDescriptor& field = *level.field;
    ++level.items;
    // An object of two bytes takes a hundred in memory.
    if (kind == Kind::kObject && ++objects_ > kMostObjects) {
      status_ = OverLimit("the request has more than ",
                          FormatCount(kMostObjects), " objects");
      return false;
    }
    if (level.type == nullptr && kind == Kind::kObject &&
        level.items > kMostObjectsInAList) {
      status_ = OverLimit(field.name(), " has more than ",
                          FormatCount(kMostObjectsInAList), " items");
      return false;
    }
    if (level.type != nullptr) {
      if (kind == Kind::kNull) return true;  // As if it were left out.
      if (!NoteGiven(level)) return false;
      if (field.is_repeated()) {
        if (kind != Kind::kList) return Fail("it must be a list");
        levels_.push_back({nullptr, &field});
        return true;
      }
    }
    const pb::Descriptor* type = field.message_type();
    if (kind != (type != nullptr ? Kind::kObject : Kind::kScalar)) {
      return Fail("it must be " + ValuesOf(field));
    }
    if (type != nullptr) levels_.push_back({type});
    return true;
  }

  bool NoteGiven(Level& level) {
    const pb::OneofDescriptor* choice = level.field->containing_oneof();
    for (const pb::FieldDescriptor* earlier : level.given) {
      if (earlier == level.field) return Fail("it is given twice");
      if (choice != nullptr && earlier->containing_oneof() == choice) {
        return Fail("give it or " + earlier->name() + ", not both");
      }
    }
    level.given.push_back(level.field);
    return true;
  }

  bool Leave() {
    if (unchecked_depth_ > 0) {
      --unchecked_depth_;
    } else {
      levels_.pop_back();
    }
    return true;
  }

  bool Fail(const std::string& problem) {
    std::string path;
    for (const Level& level : levels_) {
      if (level.type == nullptr) {
        absl::StrAppend(&path, "[", level.items - 1, "]");
      } else if (level.field != nullptr) {
        absl::StrAppend(&path, path.empty() ? "" : ".", level.field->name());
      }
    }
    status_ = BadInput(path, path.empty() ? "" : ": ", problem);
    return false;
  }

  const pb::Descriptor& root_;
  std::vector<Level> levels_;
  int objects_ = 0;
  int unchecked_depth_ = 0;
  absl::Status status_;
};

}  // namespace

absl::Status CheckShape(const pb::Descriptor& type, absl::string_view json) {
  if (absl::StrContains(json, '\0')) {
    return BadInput("bad JSON: it has a zero byte; send UTF-8, not UTF-16");
  }
  if (!absl::StartsWith(absl::StripLeadingAsciiWhitespace(json), "{")) {
    return BadInput(Quoted(json), " is not a JSON object");
  }
  ShapeCheck check(type);
  nlohmann::json::sax_parse(json.begin(), json.end(), &check);
  return check.status();
}

std::string ValuesOf(const pb::FieldDescriptor& field) {
  if (const pb::EnumDescriptor* type = field.enum_type()) {
    std::vector<absl::string_view> names(type->value_count());
    for (int i = 0; i < type->value_count(); ++i) {
      names[i] = type->value(i)->name();
    }
    return "one of " + absl::StrJoin(names, ", ");
  }
  if (field.message_type() != nullptr) return "an object";
  if (field.type() == pb::FieldDescriptor::TYPE_BYTES) return "base64";
  return absl::StrCat("of type ", field.type_name());
}

}  // namespace ringsynth::http
