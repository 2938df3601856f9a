#!/bin/sh
# Installs, from Debian's packages, those programs that the editor tests need and this machine lacks.
set -eu
missing=
for pair in chromium:chromium rg:ripgrep nvim:neovim g++:g++ node:nodejs npm:npm; do
    command -v "${pair%:*}" >/dev/null || missing="$missing ${pair#*:}"
done
if [ -n "$missing" ]; then
    command -v apt-get >/dev/null || { echo "The editor tests need:$missing" >&2; exit 1; }
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $missing
fi
case $(node --version) in
    v20.*) ;;
    *) echo "Note: code-server is made for Node 20, and this is $(node --version)." >&2 ;;
esac
