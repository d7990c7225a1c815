"""The script that writes the atlas."""

import os
import sys

from harness import BUILD, ROOT, run

PAGE = """Before.

```sh
ringsynth synth -k 3 -n 7,8 --scheduler fsync,ssync \\
  --task explore --multiplicity weak --start tower-free
```

<!-- grid -->
{}<!-- end -->

After.
"""
HEADER = "| scheduler | k | n=7 | n=8 |\n| --- | --: | --: | --: |\n"


def atlas(folder, *options, **others):
    return run(sys.executable, ROOT / "tests/bench/atlas.py", folder / "cache",
               "--page", folder / "page.md", *options,
               env={"PATH": f"{folder}:{BUILD}/bin:{os.environ['PATH']}"}, **others)


def test_a_run_with_more_work_extends_the_page(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(PAGE.format("stale\n"))
    atlas(tmp_path, "--work=10")
    assert page.read_text() == PAGE.format(
        HEADER + "| fsync | 3 | ? | ? |\n| ssync | 3 | ? | ? |\n\n")
    atlas(tmp_path, "--check-seconds=0")
    assert "0 of 3 `no`; not checked: (fsync, 3, 8), (ssync, 3, 7)" in page.read_text()

    # A solver that finds a model.
    (tmp_path / "picosat").write_text("#!/bin/sh\nexit 10\n")
    (tmp_path / "picosat").chmod(0o755)
    assert "picosat rejects the evidence" in atlas(tmp_path, code=1).stderr
    (tmp_path / "picosat").unlink()

    atlas(tmp_path)
    assert page.read_text() == PAGE.format(
        HEADER + "| fsync | 3 | yes | no |\n| ssync | 3 | no | no |\n\n"
        "Evidence confirmed for 3 of 3 `no`.\n")
    assert not atlas(tmp_path).stdout
