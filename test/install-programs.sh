#!/usr/bin/env bash
# Installs the programs that the tests run, where they are missing. test/support/programs.ts finds them.
set -euo pipefail
shopt -s nullglob

for folder in /usr/sbin /usr/lib/postgresql/*/bin; do PATH=$PATH:$folder; done
has() { type -P "$1" >/dev/null; }

missing=()
has initdb || missing+=(postgresql)
has nginx || missing+=(nginx-light)
has tinyproxy || missing+=(tinyproxy-bin)
has dot || missing+=(graphviz)
has openssl || missing+=(openssl)
if ! { [[ -n ${CHROMIUM:-} ]] || has chromium || has chromium-browser || has google-chrome ||
  [[ -d '/Applications/Google Chrome.app' ]]; }; then
  missing+=(chromium fonts-dejavu-core)
fi
((${#missing[@]})) || exit 0

if ! has apt-get; then
  echo "The tests need these, as Debian names them: ${missing[*]}. Install them on your PATH, and run this again." >&2
  exit 1
fi
echo "Installing ${missing[*]}" >&2
as_root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || as_root=(sudo "${as_root[@]}")
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
