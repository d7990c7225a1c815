"""MkDocs hooks: the site's menu follows docs/README.md, and no link leaves the site."""

import os
import re
from pathlib import Path
from typing import Any

LINK = re.compile(r"\[([^\[\]]+)\]\((?!https?:)([^)#]+)[^)]*\)")


def on_config(config: Any) -> Any:
    _, *parts = (Path(config["docs_dir"]) / "README.md").read_text().split("\n## ")
    config["nav"] = [{"Contents": "README.md"}, "tutorial.md"] + [
        {part.splitlines()[0]: [path for _, path in LINK.findall(part) if path.endswith(".md")]}
        for part in parts]
    return config


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    """A link to a source file becomes its path in the repository."""
    def inside(link: re.Match[str]) -> str:
        path = os.path.normpath(Path("docs", page.file.src_uri).parent / link[2])
        if path.startswith("docs/"):
            return link[0]
        return f"`{path}`" if link[1].strip("`") in path else f"{link[1]} (`{path}`)"

    return LINK.sub(inside, markdown)
