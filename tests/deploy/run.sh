#!/usr/bin/env bash
# The slow tests: the committed sources, cloned, built into the image and into the .deb,
# and run from there. Needs root and a Debian mirror, but no daemon and no registry.
# RINGSYNTH_TEST_MIRROR names the mirror; the default is the first that apt knows.
set -euo pipefail
cd "$(dirname "$0")/../.."
deploy/setup.sh build test deploy-test
deploy/build.sh
/usr/bin/python3 -m pytest -v "$@" tests/deploy
