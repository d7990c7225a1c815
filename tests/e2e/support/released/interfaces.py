"""The API and the Python package as plain objects, to which a release may only add."""

import enum
import inspect
import tempfile
from pathlib import Path

from google.protobuf.descriptor_pb2 import FieldDescriptorProto, FileDescriptorSet

import ringsynth
from harness import run


def api(proto_folder):
    """What generated code, the wire and the JSON mapping depend on, by file and name."""
    with tempfile.NamedTemporaryFile() as output:
        run("protoc", "-I", proto_folder, f"--descriptor_set_out={output.name}",
            *sorted(Path(proto_folder).rglob("*.proto")))
        files = FileDescriptorSet.FromString(output.read()).file
    return {file.name: {"package": file.package, "syntax": file.syntax,
                        "options": str(file.options),
                        "messages": _named(_message, file.message_type),
                        "enums": _named(_enum, file.enum_type),
                        "services": _named(_service, file.service)} for file in files}


def _named(describe, items):
    return {item.name: describe(item) for item in items}


def _message(message):
    def describe(field):
        in_oneof = field.HasField("oneof_index")
        return {"number": field.number, "json_name": field.json_name,
                "type": field.type_name or FieldDescriptorProto.Type.Name(field.type),
                "label": FieldDescriptorProto.Label.Name(field.label),
                "optional": field.proto3_optional,
                "oneof": message.oneof_decl[field.oneof_index].name if in_oneof else None}

    return {"fields": _named(describe, message.field), "enums": _named(_enum, message.enum_type),
            "messages": _named(_message, message.nested_type)}


def _enum(values):
    return {value.name: value.number for value in values.value}


def _service(service):
    return _named(lambda rpc: {"request": rpc.input_type, "response": rpc.output_type,
                               "client_streams": rpc.client_streaming,
                               "server_streams": rpc.server_streaming}, service.method)


def python_package():
    """The public classes of whichever `ringsynth` is on the path."""
    classes = {name: getattr(ringsynth, name) for name in ringsynth.__all__}
    return {name: _class(value) if inspect.isclass(value) else {}
            for name, value in classes.items()}


def _class(value):
    if issubclass(value, enum.Enum):
        return {member.name: member.value for member in value}
    return {name: _parameters(member) if inspect.isfunction(member) else {}
            for name, member in inspect.getmembers(value)
            if (inspect.isfunction(member) or isinstance(member, property))
            and (name in ("__init__", "__enter__") or not name.startswith("_"))}


def _parameters(function):
    parameters = inspect.signature(function).parameters.values()
    described = {"required": [each.name for each in parameters if each.default is each.empty]}
    for position, each in enumerate(parameters):
        described[each.name] = {} if each.kind == each.KEYWORD_ONLY else {"position": position}
        if each.default is not each.empty:
            described[each.name]["default"] = repr(each.default)
    return described
