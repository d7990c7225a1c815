"""Runs the Spin model checker on an exported model, as the model's header says to."""

import re

from harness import run


def compile_model(model, folder, optimization="-O0"):
    (folder / "model.pml").write_text(model)
    run("spin", "-a", "model.pml", cwd=folder)
    run("cc", optimization, re.search(r"-DNFAIR=\d+", model)[0], "-o", "pan", "pan.c", cwd=folder)


def search(folder, *flags):
    """Spin's verdict, and its report."""
    report = run("./pan", "-a", "-f", "-n", "-m100000", *flags, cwd=folder).stdout
    if "pan:1: acceptance cycle" in report:
        return "fails", report
    assert "errors: 0" in report and not re.search("too small|not completed", report), report
    return "holds", report


def verdict(model, folder):
    compile_model(model, folder)
    return search(folder)[0]
