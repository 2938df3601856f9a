#!/bin/sh
# Installs code-server, a real VS Code for the browser. Its own install scripts download binaries from outside npm,
# so they are skipped and the few native modules it cannot do without are compiled here.
set -eu
cd "$(dirname "$0")"
npm ci --ignore-scripts
npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")')
export npm_config_nodedir JOBS=max
npm_config_build_from_source=true npm rebuild argon2
cd node_modules/code-server/lib/vscode
npm install --omit=dev --ignore-scripts --no-audit --no-fund
ln -s node_modules node_modules.asar
npm rebuild @vscode/spdlog native-watchdog
mkdir -p node_modules/@vscode/ripgrep/bin
ln -s "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
