"""A client of --http-listen, on the standard library alone."""

import base64
import contextlib
import http.client
import json
import socket
import struct
import urllib.parse

import grpc
from google.protobuf.json_format import MessageToDict

from harness import ROOT, SLOW

SERVICE = "/ringsynth.v1.RingSynth/"
PLAIN, ENVELOPED = "application/json", "application/connect+json"
LISTEN = ("--http-listen=127.0.0.1:0", "--metrics-listen=127.0.0.1:0")
MOVE = {"problem": {"robots": 3, "nodes": 10}, "view": {"gaps": [1, 2, 4]}}
SLOW_SOLVE = {"problem": MessageToDict(SLOW)}


def verification(first, last, **problem):
    rules = (ROOT / "client/examples/rules/paper.rules").read_bytes()
    return {"problem": {"robots": 3, "nodes": first, **problem}, "lastNodes": last,
            "algorithm": {"file": {"content": base64.b64encode(rules).decode()}}}


def envelopes(*messages):
    texts = [json.dumps(message).encode() for message in messages]
    return b"".join(struct.pack(">BI", 0, len(text)) + text for text in texts)


def next_envelope(response):
    flags, size = struct.unpack(">BI", response.read(5))
    return flags, json.loads(response.read(size))


def rest_of_stream(response):
    """The messages, and the error or None."""
    messages = []
    while (envelope := next_envelope(response))[0] == 0:
        messages.append(envelope[1])
    assert envelope[0] == 2 and response.read() == b""
    return messages, envelope[1].get("error")


def until_closed(connection):
    received = b""
    with contextlib.suppress(ConnectionError):
        while piece := connection.recv(1 << 20):
            received += piece
    return received


class Port:
    """Each request has a connection of its own, which closing the response closes."""

    def __init__(self, url, token=None, tls=None):
        self.url, self.tls = url, tls
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}
        parts = urllib.parse.urlsplit(url)
        self.address = parts.hostname, parts.port

    @classmethod
    def of(cls, server):
        return cls(server.process.stdout.readline().strip())

    def connect(self):
        if self.tls:
            return http.client.HTTPSConnection(*self.address, timeout=60, context=self.tls)
        return http.client.HTTPConnection(*self.address, timeout=60)

    def request(self, method, path, body=None, headers=None):
        connection = self.connect()
        connection.request(method, path, body,
                           {"Connection": "close"} | self.headers | (headers or {}))
        return connection.getresponse()

    def post(self, method, body, content_type=PLAIN, headers=None):
        return self.request("POST", SERVICE + method, body,
                            {"Content-Type": content_type} | (headers or {}))

    def unary(self, method, message, headers=None):
        response = self.post(method, json.dumps(message), PLAIN, headers)
        assert response.headers["Content-Type"] == PLAIN
        return response.status, json.load(response)

    def open_stream(self, method, *messages, headers=None):
        response = self.post(method, envelopes(*messages), ENVELOPED, headers)
        assert (response.status, response.headers["Content-Type"]) == (200, ENVELOPED)
        return response

    def stream(self, method, *messages, headers=None):
        return rest_of_stream(self.open_stream(method, *messages, headers=headers))

    def is_closed(self):
        with socket.socket() as probe:
            return probe.connect_ex(self.address) != 0

    def raw(self, data=b""):
        connection = socket.create_connection(self.address, timeout=60)
        if self.tls:
            connection = self.tls.wrap_socket(connection, server_hostname=self.address[0])
        connection.sendall(data)
        return connection


def grpc_ending(server, method, metadata=()):
    """How gRPC ends a call with one empty request, in the words of Connect."""
    call = server.channel.stream_stream(SERVICE + method)(iter([b""]), metadata=metadata)
    with contextlib.suppress(grpc.RpcError):
        list(call)
    code = call.code().name.lower()
    return {"code": code} | ({} if code == "ok" else {"message": call.details()})


def head(method, size, content_type=PLAIN, more=""):
    return (f"POST {SERVICE}{method} HTTP/1.1\r\nHost: localhost\r\n{more}"
            f"Content-Type: {content_type}\r\nContent-Length: {size}\r\n\r\n").encode()


def whole_request(method, message, content_type=PLAIN):
    body = envelopes(message) if content_type == ENVELOPED else json.dumps(message).encode()
    return head(method, len(body), content_type) + body
