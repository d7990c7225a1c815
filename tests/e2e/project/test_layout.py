"""The rules of docs/developers/architecture.md on who may know what."""

import re

import pytest

from harness import ROOT, run

# A folder may include from itself, from those inside it, and from those before it.
LAYERS = [
    "common/base", "common/command_line", "common/model", "common/graph_files", "common/wire",
    "common/messages", "common/pictures", "common/sweep",
    "server/rules", "server/solution", "server/search",
    "server/check", "server/engines/exact", "server/engines/table_free", "server/engines/async",
    "server/engines/general", "server/engines", "server/explain", "server/exports", "server/proof",
    "server/learn", "server/store", "server/serving", "server/rpc", "server/http", "server/daemon",
    "client/library", "client/cli", "client/examples"]
ENGINES = re.compile(r"""ENGINE_(?!UNSPECIFIED)[A-Z]|Engine::k|table_free\(\)|\.tableFree\b
                         |\.table_free\b|engine(\(\))?\s*([!=]==?|in\b)""", re.X)
# Each language's ways to look into the message of an error.
WORDS = re.compile(r"""
    (StrContains|StartsWith|EndsWith|Consume\w+|Strip\w+fix)\([^;]*?(message|reason)\(\)
    |(message|reason)\(\)\s*(\.(r?find|starts_with|ends_with)|[!=]=\s*")
    |\.(message|details\(\))\.(includes|match|(starts|ends)[wW]ith|replace|split)
    |["']\s+(not\s+)?in\s+[\w.]+\.(message|details)
    |(re\.\w+|\.test|\.exec)\([^\n]*\.(message|details)""", re.X)


def sources(*folders):
    found = {path.relative_to(ROOT).as_posix(): path.read_text() for folder in folders
             for path in (ROOT / folder).rglob("*") if path.suffix in (".h", ".cc", ".py", ".js")}
    assert found
    return found


def matches(pattern, *folders):
    return [(path, found[0]) for path, text in sources(*folders).items()
            for found in pattern.finditer(text)]


def layer_of(path):
    return next(i for i, layer in enumerate(LAYERS) if path.startswith(layer + "/"))


def test_no_include_runs_upward_or_from_a_client_into_the_server():
    includes = [(path, included) for path, text in sources("common", "server", "client").items()
                for included in re.findall(r'^#include "((?:common|server|client|tests)/.*)"',
                                           text, re.M)]
    assert len(includes) > 1000
    assert not [(path, included) for path, included in includes
                if layer_of(included) > layer_of(path)
                or (path.startswith("client") and included.startswith("server"))]


def test_no_client_tests_which_engine_answers():
    assert not matches(ENGINES, "client", "common")


def test_no_code_matches_the_words_of_an_error():
    assert not matches(WORDS, "client", "common", "server")


@pytest.mark.parametrize("pattern, line", [
    (ENGINES, "if (summary.table_free())"), (ENGINES, "x.engine === 'exact'"),
    (ENGINES, "case v1::ENGINE_ASYNC:"), (WORDS, 'absl::StrContains(status.message(), "no")'),
    (WORDS, 'if "limit" in error.message:'), (WORDS, "/line (\\d+)/.exec(error.message)")])
def test_those_checks_can_fail(pattern, line):
    assert pattern.search(line)


def test_no_package_that_the_two_commands_install_starts_a_service():
    packages = [line for name in ("build", "test")
                for line in (ROOT / f"deploy/packages/{name}.txt").read_text().splitlines()
                if re.fullmatch(r"[^# ]+", line)]
    units = [path for path in run("dpkg", "--listfiles", *packages).stdout.splitlines()
             if re.search(r"/systemd/system/[^/]*\.(service|socket)$", path)]
    assert not [unit for unit in units if "WantedBy" in (ROOT / unit).read_text()]
