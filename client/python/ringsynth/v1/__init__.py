"""The API's messages and stubs, under the names that protoc would give them.

They are made at import from api.binpb, the .proto files as a descriptor set. So installing needs
no protoc, and no generated code ties the package to one version of protobuf.
"""

import pkgutil
import sys
from types import ModuleType
from typing import Any

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool
from google.protobuf.internal import builder

_CLASSES: dict[str, Any] = {}  # By the full name of the message.


def _module(name: str) -> dict[str, Any]:
    module = globals()[name] = sys.modules[f"{__name__}.{name}"] = ModuleType(f"{__name__}.{name}")
    return vars(module)


def _add_messages(file: Any) -> None:
    module = _module(file.name.rpartition("/")[2].removesuffix(".proto") + "_pb2")
    descriptor = descriptor_pool.Default().AddSerializedFile(file.SerializeToString())
    module["DESCRIPTOR"] = descriptor
    builder.BuildMessageAndEnumDescriptors(descriptor, module)
    builder.BuildTopDescriptorsAndMessages(descriptor, module["__name__"], module)
    _CLASSES.update({f".{file.package}.{each.name}": module[each.name]
                     for each in file.message_type})


def _kind(method: Any) -> str:
    return "_".join("stream" if streams else "unary"
                    for streams in (method.client_streaming, method.server_streaming))


def _add_service(name: str, methods: Any) -> None:
    class RingSynthStub:
        def __init__(self, channel: Any) -> None:
            for method in methods:
                setattr(self, method.name, getattr(channel, _kind(method))(
                    f"/{name}/{method.name}", _CLASSES[method.input_type].SerializeToString,
                    _CLASSES[method.output_type].FromString))

    def unimplemented(self: object, request: Any, context: Any) -> None:
        context.abort(grpc.StatusCode.UNIMPLEMENTED, "")

    def add_to_server(servicer: object, server: Any) -> None:
        server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler(name, {
            method.name: getattr(grpc, _kind(method) + "_rpc_method_handler")(
                getattr(servicer, method.name), _CLASSES[method.input_type].FromString,
                _CLASSES[method.output_type].SerializeToString) for method in methods})])

    _module("ringsynth_pb2_grpc").update(
        RingSynthStub=RingSynthStub, add_RingSynthServicer_to_server=add_to_server,
        RingSynthServicer=type("RingSynthServicer", (),
                               {method.name: unimplemented for method in methods}))


for _file in descriptor_pb2.FileDescriptorSet.FromString(
        pkgutil.get_data(__name__, "api.binpb")).file:
    _add_messages(_file)
    for _service in _file.service:
        _add_service(f"{_file.package}.{_service.name}", _service.method)
