#!/bin/sh
# Builds the executable and the library when npm packs or installs a checkout.
set -eu
npm exec --yes --global=false -- deno@2.9.6 task build
npm exec --yes --global=false -- deno@2.9.6 task build:library

# For `npm install -g GIT_URL`, npm first runs an install of its own in a temporary clone, which inherits -g and so links
# that clone into the place where the package is about to be unpacked. Put the empty directory back.
place=${npm_config_global_prefix:-${npm_config_prefix-}}/lib/node_modules/${npm_package_name-}
case $PWD in */git-clone*)
  if [ -z "${_PACOTE_NO_PREPARE_-}" ] && [ -h "$place" ] && [ "$(readlink -f "$place")" = "$(pwd -P)" ]; then
    rm "$place"
    mkdir "$place"
  fi
  ;;
esac
