"""Prints the API as TypeScript declarations, so that the page is checked against the real fields.

Its argument is a descriptor set. The types are those of protobuf's JSON, which leaves out every
field that has its default, and gives 64-bit numbers as strings.
"""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from google.protobuf.descriptor_pb2 import DescriptorProto, EnumDescriptorProto, FileDescriptorSet
from google.protobuf.descriptor_pb2 import FieldDescriptorProto as Field

STRINGS = (Field.TYPE_STRING, Field.TYPE_BYTES, Field.TYPE_INT64, Field.TYPE_UINT64,
           Field.TYPE_SINT64, Field.TYPE_FIXED64, Field.TYPE_SFIXED64)


def named(full_name: str) -> str:
    return full_name.replace(".ringsynth.v1", "Api", 1)


def type_of(field: Field) -> str:
    if field.type_name:
        return named(field.type_name)
    if field.type == Field.TYPE_BOOL:
        return "boolean"
    return "string" if field.type in STRINGS else "number"


def member(field: Field, message: DescriptorProto) -> str:
    for entry in message.nested_type:
        if entry.options.map_entry and field.type_name.endswith("." + entry.name):
            return f"{field.json_name}?: Record<string, {type_of(entry.field[1])}>;"
    return f"{field.json_name}?: {type_of(field)}{'[]' * (field.label == Field.LABEL_REPEATED)};"


def declarations(messages: Iterable[DescriptorProto],
                 enums: Iterable[EnumDescriptorProto]) -> Iterator[str]:
    for enum in enums:
        yield f"type {enum.name} = {' | '.join(repr(value.name) for value in enum.value)};"
    for message in messages:
        yield f"interface {message.name} {{"
        yield from (member(field, message) for field in message.field)
        yield f"}} namespace {message.name} {{"
        yield from declarations(message.nested_type, message.enum_type)
        yield "}"


def main() -> None:
    print("declare namespace Api {")
    for file in FileDescriptorSet.FromString(Path(sys.argv[1]).read_bytes()).file:
        print(*declarations(file.message_type, file.enum_type), "interface Methods {", sep="\n")
        for method in (method for service in file.service for method in service.method):
            print(f"{method.name}: {{ request: {named(method.input_type)};",
                  f"response: {named(method.output_type)} }};")
        print("}")
    print("}")


if __name__ == "__main__":
    main()
