#include "server/http/proto_json.h"

#include <memory>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "google/protobuf/util/json_util.h"
#include "google/protobuf/util/type_resolver.h"
#include "google/protobuf/util/type_resolver_util.h"

namespace ringsynth::http {
namespace {

namespace pb = google::protobuf;

constexpr char kTypeHost[] = "type.googleapis.com";

pb::util::TypeResolver* Resolver() {
  static const std::unique_ptr<pb::util::TypeResolver> resolver(
      pb::util::NewTypeResolverForDescriptorPool(
          kTypeHost, pb::DescriptorPool::generated_pool()));
  return resolver.get();
}

std::string UrlOf(const pb::Descriptor& type) {
  return absl::StrCat(kTypeHost, "/", type.full_name());
}

// The field at "views[2].gaps", or null.
const pb::FieldDescriptor* FieldAt(const pb::Descriptor* type,
                                   absl::string_view path) {
  const pb::FieldDescriptor* field = nullptr;
  for (const absl::string_view step : absl::StrSplit(path, '.')) {
    if (type == nullptr) return nullptr;
    field = type->FindFieldByName(std::string(step.substr(0, step.find('['))));
    type = field != nullptr ? field->message_type() : nullptr;
  }
  return field;
}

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

// Protobuf says "(PATH) NAME: Cannot find field.", "(PATH): invalid value VALUE
// for type TYPE", or what is wrong with the syntax. It may quote a whole file.
absl::Status Reworded(const pb::Descriptor& type, absl::string_view error) {
  absl::string_view path;
  if (absl::ConsumePrefix(&error, "(")) {
    path = error.substr(0, error.find(')'));
    error = absl::ClippedSubstr(error, path.size() + 1);
  }
  const pb::FieldDescriptor* field = FieldAt(&type, path);
  const pb::Descriptor* inside =
      field != nullptr ? field->message_type() : nullptr;
  if (path.empty()) inside = &type;
  absl::Status status;
  if (inside != nullptr &&
      absl::ConsumeSuffix(&error, ": Cannot find field.")) {
    status = BadInput(NoSuchField(*inside, absl::StripPrefix(error, " ")));
  } else if (field != nullptr &&
             absl::ConsumePrefix(&error, ": invalid value ")) {
    const absl::string_view value = absl::StripSuffix(
        absl::StripPrefix(error.substr(0, error.rfind(" for type ")), "\""),
        "\"");
    status = BadInput(Quoted(value), " is not ", ValuesOf(*field));
  } else {
    constexpr size_t kLongest = 200;
    // Its last line only points into the one before.
    error = absl::StripAsciiWhitespace(absl::StripSuffix(error, "^"));
    status = BadInput(
        "bad JSON: ",
        Printable(absl::StrJoin(
            absl::StrSplit(absl::StripPrefix(error, ": ").substr(0, kLongest),
                           '\n'),
            " ")));
  }
  return path.empty() ? status : In(path, status);
}

}  // namespace

absl::StatusOr<std::string> BinaryFromJson(const pb::Descriptor& type,
                                           absl::string_view json) {
  if (!absl::StartsWith(absl::StripLeadingAsciiWhitespace(json), "{")) {
    return BadInput(Quoted(json), " is not a JSON object");
  }
  std::string binary;
  const pb::util::Status status = pb::util::JsonToBinaryString(
      Resolver(), UrlOf(type), {json.data(), json.size()}, &binary);
  if (!status.ok()) return Reworded(type, status.message().ToString());
  return binary;
}

absl::StatusOr<std::string> JsonFromBinary(const pb::Descriptor& type,
                                           const std::string& binary) {
  std::string json;
  const pb::util::Status status =
      pb::util::BinaryToJsonString(Resolver(), UrlOf(type), binary, &json);
  if (!status.ok()) return absl::InternalError(status.ToString());
  return json;
}

}  // namespace ringsynth::http
