#!/bin/sh
# Installs code-server, which is VS Code from npm, into the folder given. A second run does nothing.
set -eu

NODE_VERSION=24.21.0
CODE_SERVER_VERSION=4.139.1

mkdir -p "$1"
cd "$1"
stamp="installed-$CODE_SERVER_VERSION-$NODE_VERSION"
[ -e "$stamp" ] && exit 0

echo "Installing code-server $CODE_SERVER_VERSION in $PWD (about 800 MB, once)"
# `npm run` passes on the package's own folder, where npm would then install.
unset npm_config_local_prefix
export npm_config_audit=false npm_config_fund=false npm_config_loglevel=error

case "$(uname -m)" in
  aarch64 | arm64) architecture=arm64 ;;
  *) architecture=x64 ;;
esac

echo '{ "private": true }' > package.json
npm install --save-exact --ignore-scripts "node-linux-$architecture@$NODE_VERSION" "code-server@$CODE_SERVER_VERSION"
ln -sfn "node_modules/node-linux-$architecture" node

# Native modules are built against the headers that come with this Node, so nothing else is downloaded.
export PATH="$PWD/node/bin:$PATH" npm_config_nodedir="$PWD/node"
npm rebuild argon2
(
  cd node_modules/code-server/lib/vscode
  npm install --omit=dev --ignore-scripts
  npm rebuild @vscode/spdlog @vscode/native-watchdog
  cd extensions
  npm install --omit=dev --ignore-scripts
)
touch "$stamp"
