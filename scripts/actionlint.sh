#!/usr/bin/env bash
# Checks the workflows, or the files that are named, with the actionlint on the PATH or else conda-forge's.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
installed=$root/node_modules/.cache/actionlint
PATH=$PATH:$installed/bin

if ! command -v actionlint >/dev/null; then
  if ! command -v micromamba >/dev/null; then
    echo "Checking the workflows needs actionlint on the PATH, or micromamba to install it." >&2
    exit 1
  fi
  micromamba create --yes --quiet --prefix "$installed" --override-channels --channel conda-forge actionlint
fi

[ $# -gt 0 ] || set -- "$root"/.github/workflows/*.yml
actionlint "$@"
echo "actionlint found no fault in $# files."
