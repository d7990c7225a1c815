#!/usr/bin/env bash
# Brings the page of commands up to date, and builds the manual as a site with a search box.
set -euo pipefail
cd "$(dirname "$0")/.."

deploy/setup.sh manual
deploy/build.sh
page=$(/usr/bin/python3 deploy/manual/commands.py build/bin)
printf '%s\n' "$page" >docs/reference/commands.md
/usr/bin/python3 -m mkdocs build --quiet --config-file deploy/manual/mkdocs.yml
echo "The manual is in build/site. Its search needs a web server:"
echo "  python3 -m http.server --bind 127.0.0.1 --directory build/site"
