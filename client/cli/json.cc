#include "client/cli/json.h"

#include "common/messages/word.h"
#include "nlohmann/json.hpp"

namespace ringsynth::cli {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using Json = nlohmann::ordered_json;

Json ObjectOf(const Message& message);

// Of a singular field if `index` is negative.
Json ValueOf(const Message& message, const FieldDescriptor* field, int index) {
  const auto& reflection = *message.GetReflection();
#define RINGSYNTH_GET(Type)                         \
  (index < 0 ? reflection.Get##Type(message, field) \
             : reflection.GetRepeated##Type(message, field, index))
  switch (field->cpp_type()) {
    case FieldDescriptor::CPPTYPE_INT32:
      return RINGSYNTH_GET(Int32);
    case FieldDescriptor::CPPTYPE_INT64:
      return RINGSYNTH_GET(Int64);
    case FieldDescriptor::CPPTYPE_UINT32:
      return RINGSYNTH_GET(UInt32);
    case FieldDescriptor::CPPTYPE_UINT64:
      return RINGSYNTH_GET(UInt64);
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return RINGSYNTH_GET(Double);
    case FieldDescriptor::CPPTYPE_FLOAT:
      return RINGSYNTH_GET(Float);
    case FieldDescriptor::CPPTYPE_BOOL:
      return RINGSYNTH_GET(Bool);
    case FieldDescriptor::CPPTYPE_STRING:
      return RINGSYNTH_GET(String);
    case FieldDescriptor::CPPTYPE_ENUM: {
      const int number = RINGSYNTH_GET(EnumValue);
      return number == 0 ? Json() : Json(Word(*field->enum_type(), number));
    }
    case FieldDescriptor::CPPTYPE_MESSAGE:
      return ObjectOf(RINGSYNTH_GET(Message));
  }
#undef RINGSYNTH_GET
  return nullptr;
}

Json ObjectOf(const Message& message) {
  const auto& reflection = *message.GetReflection();
  Json object = Json::object();
  for (int i = 0; i < message.GetDescriptor()->field_count(); ++i) {
    const FieldDescriptor* field = message.GetDescriptor()->field(i);
    Json& value = object[field->name()];
    if (field->is_repeated()) {
      value = Json::array();
      for (int j = 0; j < reflection.FieldSize(message, field); ++j) {
        value.push_back(ValueOf(message, field, j));
      }
    } else if (!field->has_presence() || reflection.HasField(message, field)) {
      value = ValueOf(message, field, -1);
    }
  }
  return object;
}

void Unset(absl::Span<const absl::string_view> names, Json& value) {
  if (names.empty() || !value.is_structured()) return;
  for (const absl::string_view name : names) {
    const auto field = value.find(std::string(name));
    if (field != value.end()) *field = nullptr;
  }
  for (Json& part : value) Unset(names, part);
}

}  // namespace

std::string ToJson(const Message& message,
                   absl::Span<const absl::string_view> unset) {
  Json object = ObjectOf(message);
  Unset(unset, object);
  return object.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace ringsynth::cli
