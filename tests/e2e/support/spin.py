"""Runs the Spin model checker on an exported model, as the model's header says to.

To get a second opinion on anything that `verify` takes:

    spin.check(server, tmp_path, "-k", 3, "-n", 9, "--task", "explore", "--synthesized")
"""

import re

from harness import run


def compile_model(model, folder, optimization="-O0"):
    (folder / "model.pml").write_text(model)
    run("spin", "-a", "model.pml", cwd=folder)
    run("cc", optimization, re.search(r"-DNFAIR=\d+", model)[0], "-o", "pan", "pan.c", cwd=folder)


def search(folder, *flags):
    """Spin's verdict, and its report. "unclear" is a view that the algorithm cannot answer."""
    report = run("./pan", "-a", "-f", "-n", "-m100000", *flags, cwd=folder).stdout
    if "pan:1: acceptance cycle" in report:
        return "fails", report
    if "pan:1: assertion violated (move!=4)" in report:
        return "unclear", report
    assert "errors: 0" in report and not re.search("too small|not completed", report), report
    return "holds", report


def verdict(model, folder):
    compile_model(model, folder)
    return search(folder, "-w20")[0]  # The default table takes longer to clear than to search.


def check(server, folder, *question, **options):
    """Spin's verdict on the question that these arguments put to `verify`."""
    return verdict(server.cli("export", "--format", "promela", *question, **options).stdout, folder)
