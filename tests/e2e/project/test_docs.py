"""The manual's examples are run, and its links followed.

In a `console` block, lines after "$ " are commands and the rest is their output. A line
"..." stands for any lines, "..." within a line for any text, and "[exit N]" for that code.
"""

import os
import re
import sys

import pytest

from harness import BUILD, DAEMON, ROOT, run

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page, language):
    return re.findall(f"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def pages_with(language):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, language)],
                                   ids=lambda page: str(page.relative_to(ROOT)))


def as_pattern(output):
    return "".join(r"(?:.*\n)*" if line == "..." else
                   re.escape(line).replace(re.escape("..."), ".*") + r" *\n"
                   for line in output.splitlines())


@pages_with("console")
def test_commands_print_what_the_page_shows(page, tmp_path):
    for path in [ROOT / "client", *ROOT.glob("client/examples/rules/*")]:
        (tmp_path / path.name).symlink_to(path)
    steps = [step for block in blocks(page, "console")
             for step in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M)]
    script = "trap 'jobs -p | xargs -r kill' EXIT; exec 2>&1\n" + "".join(
        f"{command}\ncode=$?; ((code == 0)) || echo \"[exit $code]\"; printf '\\f'\n"
        for command, _ in steps)
    outputs = run("bash", "-c", script, cwd=tmp_path, env={
        "PATH": f"{BUILD}/bin:{os.environ['PATH']}", "RINGSYNTH_CACHE_DIR": tmp_path / "cache"
    }).stdout.split("\f")
    assert len(outputs) == len(steps) + 1 > 1
    for (command, shown), output in zip(steps, outputs):
        assert re.fullmatch(as_pattern(shown), output), f"$ {command}\n{output}"
        assert ("[exit" in output) == ("[exit" in shown), f"$ {command}\n{output}"


@pages_with("python")
def test_python_examples_run(page, server):
    for block in blocks(page, "python"):
        run(sys.executable, "-c", block,
            env={"PYTHONPATH": BUILD / "python", "RINGSYNTH_SERVER": server.address})


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            assert not anchor or anchor in [
                re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
                for title in re.findall("^#+ (.*)", target.read_text(), re.M)
            ], f"{page.name}: {path}#{anchor}"


def test_the_manual_has_every_limit_and_its_contents_every_page():
    manual = "".join(page.read_text() for page in PAGES)
    for flag in re.findall(r"^  (--[\w-]+)", run(DAEMON, "--help").stdout, re.M):
        assert flag in manual
    contents = ROOT / "docs/README.md"
    for page in set(PAGES[1:]) - {contents}:
        assert f"({page.relative_to(contents.parent)})" in contents.read_text()


def test_the_page_of_commands_is_what_the_programs_say():
    made = run(sys.executable, ROOT / "deploy/manual/commands.py", BUILD / "bin").stdout
    assert made == (ROOT / "docs/reference/commands.md").read_text(), "run deploy/manual.sh"


def test_the_site_builds_with_no_broken_link(tmp_path):
    run(sys.executable, "-m", "mkdocs", "build", "--config-file", ROOT / "deploy/manual/mkdocs.yml",
        "--site-dir", tmp_path)
    pages = {page: page.read_text() for page in tmp_path.rglob("*.html") if page.stem != "404"}
    assert len(pages) >= len(PAGES) - 1
    for page, text in pages.items():
        for path, anchor in re.findall(r'(?:href|src)="(?!https?:)([^"#]*)#?([^"]*)"', text):
            target = (page.parent / path).resolve() if path else page
            assert target.exists(), f"{page}: {path}"
            assert not anchor or f'id="{anchor}"' in pages[target], f"{page}: {path}#{anchor}"
    assert "Weber" in (tmp_path / "search/search_index.json").read_text()
