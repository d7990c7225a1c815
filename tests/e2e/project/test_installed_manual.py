"""The manual as `cmake --install` and the Debian package lay it out."""

import re

from harness import BUILD, ROOT, run


def test_its_links_stay_inside_the_installed_tree(tmp_path):
    run("cmake", "--install", BUILD / "deploy", "--prefix", "/opt/rs", env={"DESTDIR": tmp_path})
    manual = tmp_path / "opt/rs/share/doc/ringsynth"
    pages = list(manual.rglob("*.md"))
    assert len(pages) > len(list(ROOT.glob("docs/**/*.md")))
    targets = {(page.parent / path).resolve() for page in pages
               for path in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())}
    assert any(target.suffix == ".proto" for target in targets)
    assert [each for each in targets if not (each.exists() and each.is_relative_to(manual))] == []
