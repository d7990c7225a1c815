"""The page's files, and every RPC as JSON."""

import base64
import json
import re

import pytest
from google.protobuf.json_format import MessageToDict, ParseDict

from guards import METHODS
from harness import DAEMON, ROOT, Server, run
from over_http import (ENVELOPED, LISTEN, MOVE, PLAIN, SERVICE, Port, envelopes, grpc_ending,
                       rest_of_stream, until_closed, verification)
from ringsynth.v1.strategy_pb2 import ExportStrategyRequest, NextMoveRequest

TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css",
         ".svg": "image/svg+xml", ".rules": "text/plain"}


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("http") / "log", *LISTEN,
                    "--http-host=Lab.Example.org,ring", "--http-host=third")
    yield server
    server.stop()


@pytest.fixture(scope="module")
def port(served):
    return Port.of(served)


def lines_of(response):
    assert response.headers["Content-Type"] == "application/x-ndjson"
    return [json.loads(line) for line in response]


def test_it_is_off_unless_asked_for(start_server):
    server = start_server()
    server.process.terminate()
    assert server.process.stdout.read() == "" and "http" not in server.log()


def test_every_file_of_the_page_and_every_example_is_served(port):
    page = ROOT / "client/web/page"
    examples = sorted((ROOT / "client/examples/rules").glob("*.rules"))
    files = {f"/{file.relative_to(page)}": file for file in page.rglob("*") if file.suffix in TYPES}
    files |= {"/": page / "index.html"} | {f"/examples/{file.name}": file for file in examples}
    for path, file in files.items():
        response = port.request("GET", path + "?any=query")
        assert (response.status, response.read()) == (200, file.read_bytes()), path
        assert response.headers.get_content_type() == TYPES[file.suffix]
    assert json.load(port.request("GET", "/examples/index.json")) == [f.name for f in examples]
    for path in ("/none", "/examples/", "/../README.md", "/examples/%2e%2e/CMakeLists.txt"):
        assert port.request("GET", path).status == 404


def test_a_browser_asks_again_and_gets_only_what_changed(port):
    first = port.request("HEAD", "/")
    assert first.headers["Cache-Control"] == "no-cache"
    connection = port.connect()
    for path, status in (("/", 304), ("/examples/paper.rules", 200), ("/", 304)):
        connection.request("GET", path, headers={"If-None-Match": first.headers["ETag"]})
        response = connection.getresponse()
        assert (response.status, bool(response.read())) == (status, status == 200)
        assert not response.will_close


def test_every_answer_tells_the_browser_to_be_strict(port):
    for response in (port.request("GET", "/"), port.request("GET", "/none"),
                     port.post("ListArenas", "{}"), port.open_stream("ListArenas", {})):
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'self';" in policy and "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy
        assert response.headers["X-Content-Type-Options"] == "nosniff"
        assert response.headers["Referrer-Policy"] == "no-referrer"
        assert "Access-Control-Allow-Origin" not in response.headers


@pytest.mark.parametrize("name", list(METHODS))
def test_every_rpc_answers_in_both_forms_as_over_grpc(served, port, name):
    expected = grpc_ending(served, name)
    code = expected["code"]
    assert port.stream(name, {})[1] == (None if code == "ok" else expected)
    response = port.post(name, "{}")
    assert response.status == {"ok": 200, "invalid_argument": 400, "unimplemented": 501}[code]
    if response.headers["Content-Type"] != PLAIN:
        assert lines_of(response)[-1] == {"status": expected}
    elif code != "ok":
        assert json.load(response) == expected
    counted = served.metric(f'ringsynth_calls_total{{code="{code.upper()}",method="{name}"}}')
    assert counted >= 3


def test_answers_are_those_of_grpc_in_protobufs_json(served, port):
    move = MessageToDict(served.stub.NextMove(ParseDict(MOVE, NextMoveRequest())))
    assert move["cost"] == "5" and "strategyId" in move
    assert port.unary("NextMove", MOVE) == (200, move)
    assert port.stream("NextMove", MOVE) == ([move], None)
    gathered = port.unary("NextMove", MOVE | {"view": {"gaps": [-1, -1, 9]}})[1]
    assert gathered["cost"] == "0" and "light" not in gathered
    for spelling in ("strategyId", "strategy_id"):
        status, error = port.unary("NextMove", MOVE | {spelling: "other"})
        assert (status, error["code"]) == (400, "failed_precondition")

    request = {"problem": {"robots": 5, "nodes": 40}}
    table = [MessageToDict(chunk) for chunk in
             served.stub.ExportStrategy(ParseDict(request, ExportStrategyRequest()))]
    assert len(json.dumps(table)) > 1 << 20
    assert port.stream("ExportStrategy", request) == (table, None)
    assert lines_of(port.post("ExportStrategy", json.dumps(request))) == [
        *({"result": chunk} for chunk in table), {"status": {"code": "ok"}}]


def test_a_request_may_hold_many_messages_and_an_error_ends_the_answers(port):
    moves, error = port.stream("StreamNextMove", *[MOVE] * 300, {}, MOVE)
    assert (len(moves), error["code"]) == (300, "invalid_argument")
    assert port.stream("StreamNextMove") == ([], None)
    body = json.dumps(MOVE, indent=1) + "\r\n" + json.dumps(MOVE | {"strategyId": '}"{\\'})
    first, last = lines_of(port.post("StreamNextMove", body))
    assert (first, last["status"]["code"]) == ({"result": moves[0]}, "failed_precondition")

    request = verification(10, 12)
    file = request["algorithm"]["file"]
    rules = base64.b64decode(file["content"])
    file["content"] = base64.b64encode(rules[:100]).decode()
    rest = {"algorithm": {"file": {"content": base64.b64encode(rules[100:]).decode()}}}
    reports, error = port.stream("Verify", request, rest)
    assert (reports[-1]["summary"]["verdict"], error) == ("VERDICT_HOLDS", None)


@pytest.mark.parametrize("body, content_type", [
    (b"\xef\xbb\xbf" + json.dumps(MOVE, indent="\t").replace("\n", "\r\n").encode(), PLAIN),
    (json.dumps(MOVE), "Application/JSON ; charset=UTF-8"),
    (iter([json.dumps(MOVE)[:9].encode(), json.dumps(MOVE)[9:].encode()]), PLAIN)])
def test_a_body_may_come_as_editors_and_libraries_write_it(port, body, content_type):
    assert json.load(port.post("NextMove", body, content_type))["cost"] == "5"


@pytest.mark.parametrize("body, expected", [
    ('{"problm": {}}', '"problm" is not a field of NextMoveRequest; did you mean problem?'),
    ('{"view": {"k": 3}}', 'view: "k" is not a field of View, which has gaps'),
    ('{"problem": {"scheduler": "ssync"}}', 'problem.scheduler: "ssync" is not one of SCHEDULER_'),
    ('{"problem": {"robots": 3.5}}', 'problem.robots: "3.5" is not of type int32'),
    ('{"problem": {"robots": 4294967299}}', '"4294967299" is not of type int32'),
    ('{"view": {"gaps": [1, "x"]}}', '"x" is not of type sint32'),
    ('{"problem": ' + "[" * 100000, "problem: it must be an object"),
    ('{"problem": {"robots": {}}}', "problem.robots: it must be of type int32"),
    ('{"view": {"gaps": 7}}', "view.gaps: it must be a list"),
    ('{"view": {"gaps": [1, null, 2, 4]}}', "view.gaps[1]: it must be of type sint32"),
    ('{"view": {"gaps": [[1, 2], 4]}}', "view.gaps[0]: it must be of type sint32"),
    ('{"view": {"gaps": [1], "gaps": [2, 4]}}', "view.gaps: it is given twice"),
    ('{"strategyId": "a", "strategy_id": "b"}', "strategy_id: it is given twice"),
    ('{"problem": {', "bad JSON"),
    ('{\n problem: {}}', "bad JSON: parse error at line 2, column 2"),
    ('{"strategyId": "' + "x" * 100000, "bad JSON"),
    (b'{"strategyId": "\xff"}', "bad JSON"),
    (json.dumps(MOVE).encode("utf-16"), "send UTF-8"),
    ("[]", "is not a JSON object"),
    ("{} x", 'message 2: "x" is not a JSON object'),
    ("{}{}", "NextMove takes one message, not 2"),
    ('{"' + "x" * 100000 + '": 1}', "is not a field")], ids=lambda value: str(value)[:30])
def test_bad_json_gets_a_short_error_that_names_the_cause(port, body, expected):
    response = port.post("NextMove", body)
    error = json.load(response)
    assert (response.status, error["code"]) == (400, "invalid_argument")
    assert expected in error["message"] and len(error["message"]) < 500


def test_errors_deep_in_a_request_name_their_place(port):
    for method, message, expected in (
            ("BatchNextMove", {"views": [{}, {"gap": 1}]}, 'views[1]: "gap" is not a field'),
            ("Verify", {"algorithm": {"file": {}, "synthesized": {}}}, "or file, not both"),
            ("Verify", {"algorithm": {"file": {"content": "(a, b)"}}}, '"(a, b)" is not base64')):
        assert expected in port.stream(method, message)[1]["message"]
    assert port.unary("NextMove", MOVE | {"strategyId": None})[0] == 200


@pytest.mark.parametrize("body, expected", [
    (b"", "takes one message, not 0"), (b"{}", "Content-Type application/json"),
    (b"\0\0", "ends inside"), (envelopes(MOVE)[:-1], "ends inside"),
    (b"\0\xff\xff\xff\xff{}", "ends inside"), (b"\1" + envelopes({})[1:], "byte 1"),
    (envelopes({}) * 10001, "more than 10,000 messages")], ids=lambda value: str(value)[:30])
def test_bad_envelopes_get_an_error_at_the_end_of_the_stream(port, body, expected):
    messages, error = rest_of_stream(port.post("NextMove", body, ENVELOPED))
    assert messages == [] and expected in error["message"]


def test_requests_that_are_no_call(port):
    for response, status, expected in (
            (port.post("NextMov", "{}"), 404, "did you mean NextMove?"),
            (port.request("GET", SERVICE + "ListArenas"), 405, "takes POST"),
            (port.request("POST", "/", "{}"), 405, "takes GET"),
            (port.post("ListArenas", "{}", "text/plain"), 415, "application/json"),
            (port.post("ListArenas", "{}", headers={"Content-Encoding": "gzip"}), 501, "identity"),
            (port.post("ListArenas", "", headers={"Connect-Timeout-Ms": "1s"}), 400, "Timeout")):
        assert response.status == status and expected in json.load(response)["message"]


def test_only_our_own_names_are_served(served, port):
    for host in ("localhost", "LOCALHOST.:9", "127.0.0.1:9", "[::1]:9", "[::1]", "ring:80", "third",
                 "lab.example.org:8080"):
        assert port.unary("ListArenas", {}, {"Host": host})[0] == 200, host
    for host in ("other.example", "localhost.other.example", "127.0.0.1.other.example:80", "",
                 "x.lab.example.org", "localhost:80@other.example", "localhost, other.example"):
        headers = {"Host": host, "Origin": f"http://{host}", "Sec-Fetch-Site": "same-origin"}
        status, error = port.unary("ListArenas", {}, headers)
        assert status == 403 and "--http-host" in error["message"], host
        assert port.request("GET", "/", headers={"Host": host}).status == 403
    assert b" 403 " in until_closed(port.raw(b"GET / HTTP/1.0\r\n\r\n"))
    assert re.search('from ipv4:127.0.0.1:[0-9]+: the Host "other.example"', served.log())
    for name in ("*", "http://lab", "lab:80", ".lab"):
        assert "--http-host" in run(DAEMON, "--http-host", name, code=2).stderr


def test_only_our_own_page_may_call(port):
    own = port.url.rstrip("/")
    for headers in ({"Origin": own}, {"Origin": "https://ring", "Host": "ring"},
                    {"Origin": "https://proxy.example", "Sec-Fetch-Site": "same-origin"}):
        assert port.unary("ListArenas", {}, headers)[0] == 200
    for origin in ("http://other.example", "null", "http://127.0.0.1", own + "0", "http://ring"):
        for more in ({}, {"Sec-Fetch-Site": "same-site"}):
            headers = {"Origin": origin} | more
            assert port.post("ListArenas", envelopes({}), ENVELOPED, headers).status == 403
            assert port.request("OPTIONS", SERVICE + "ListArenas", None, headers).status == 403


def test_users_text_stays_text(served, port):
    missing = port.request("GET", "/%3Cscript%3E%0d%0aSet-Cookie:%20a=b%ff")
    assert missing.headers["Content-Type"] == PLAIN and "Set-Cookie" not in missing.headers
    assert "<script>" in json.load(missing)["message"]
    port.request("GET", "/%0aforged%1b", headers={"Host": "other.example"}).read()
    assert port.unary("NextMove", {"a\nforged\x1b": 1})[0] == 400
    assert "forged" in served.log() and not re.search("^forged|\x1b", served.log(), re.M)
    assert port.unary("ListArenas", {}, {"Authorization": "Bearer \xe9\t\x7f"})[0] == 200


def test_curl_and_http_1_0(port):
    request = json.dumps({"problem": {"robots": 3, "nodes": 9}})
    for flags in ([], ["--http1.0"]):
        printed = run("curl", "-sS", "--noproxy", "*", *flags, "--json", request,
                      port.url + SERVICE[1:] + "Synthesize").stdout
        *_, summary, status = map(json.loads, printed.splitlines())
        assert summary["result"]["summary"]["classes"] == "12"
        assert status == {"status": {"code": "ok"}}
