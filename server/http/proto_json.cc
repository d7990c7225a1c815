#include "server/http/proto_json.h"

#include <memory>

#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "common/base/status.h"
#include "common/base/text.h"
#include "google/protobuf/util/json_util.h"
#include "google/protobuf/util/type_resolver.h"
#include "google/protobuf/util/type_resolver_util.h"
#include "server/http/json_shape.h"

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

// Protobuf says "(PATH): invalid value VALUE for type TYPE", and the value may
// be a whole file.
absl::Status Reworded(const pb::Descriptor& type, absl::string_view error) {
  const std::pair<absl::string_view, absl::string_view> parts = absl::StrSplit(
      absl::StripPrefix(error, "("), absl::MaxSplits("): invalid value ", 1));
  const auto [path, rest] = parts;
  const pb::FieldDescriptor* field = FieldAt(&type, path);
  if (field == nullptr) return BadInput("bad JSON: ", Quoted(error));
  const absl::string_view value = absl::StripSuffix(
      absl::StripPrefix(rest.substr(0, rest.rfind(" for type ")), "\""), "\"");
  return BadInput(path, ": ", Quoted(value), " is not ", ValuesOf(*field));
}

}  // namespace

absl::StatusOr<std::string> BinaryFromJson(const pb::Descriptor& type,
                                           absl::string_view json) {
  RETURN_IF_ERROR(CheckShape(type, json));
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
