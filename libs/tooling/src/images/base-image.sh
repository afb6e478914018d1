#!/bin/sh
# Makes a stand-in for node:24-bookworm-slim where no image registry can be reached. It needs root, debootstrap and buildah.
set -eu

if [ $# -lt 3 ] || [ $# -gt 4 ]; then
  echo "Usage: $0 IMAGE DEBIAN_MIRROR NODE_PREFIX [CA_BUNDLE]" >&2
  echo "NODE_PREFIX is a folder with bin/node and bin/npm. CA_BUNDLE is for an npm registry with a private certificate." >&2
  exit 2
fi
image=$1 mirror=$2 node=$3 bundle=${4:-}
for file in "$node/bin/node" "$node/bin/npm" ${bundle:+"$bundle"}; do
  [ -f "$file" ] || { echo "$file does not exist" >&2; exit 2; }
done

container=$(buildah from scratch)
trap 'buildah rm "$container" > /dev/null' EXIT
root=$(buildah mount "$container")

debootstrap --variant=minbase bookworm "$root" "$mirror"
rm -rf "$root"/var/cache/apt/archives/*.deb "$root"/var/lib/apt/lists/*
chroot "$root" useradd --uid 1000 --user-group --create-home node
# Not in /usr/local, where the libraries that come with this Node would replace Debian's for git and ssh too.
cp -a "$node/." "$root/opt/node"
buildah config --env PATH=/opt/node/bin:/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$container"
if [ -n "$bundle" ]; then
  install --mode=644 "$bundle" "$root/opt/ca-bundle.crt"
  buildah config --env NODE_EXTRA_CA_CERTS=/opt/ca-bundle.crt "$container"
fi
buildah commit --format docker "$container" "$image"
