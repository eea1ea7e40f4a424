#!/bin/bash
# guest_kernel.sh SERIES PACKAGE: fetches the kernel that a Debian meta-package stands for, without installing it, and
# makes a boot image for guest.ts. The guest's root is this machine's own, seen through 9p and kept from changing.
set -euo pipefail
target=/var/tmp/collector-guest/$1
[ ! -e "$target/boot-image" ] || exit 0
rm -rf "$target"
mkdir -p "$target/image"/{bin,machine,changes,root}
cd "$target"

package=$(apt-cache depends "$2" | sed -n 's/^ *Depends: \(linux-image-.*\)/\1/p')
apt-get -o Acquire::Retries=3 -o APT::Sandbox::User=root download -qq "$package"
dpkg-deb --extract ./*.deb package
rm ./*.deb
release=$(basename package/lib/modules/*)
depmod --basedir package "$release"
ln -s "package/boot/vmlinuz-$release" kernel

# Only what it takes to mount the root goes into the image.
cp /bin/busybox image/bin/
for name in virtio_pci 9pnet_virtio 9p overlay; do
  modprobe --dirname package --set-version "$release" --show-depends "$name"
done | grep -o '[^ ]*\.ko[^ ]*' | while read -r module; do
  file=$(basename "${module%.xz}")
  [ -e "image/$file" ] || { xz -dcf "$module" >"image/$file" && echo "$file" >>image/order; }
done

cat >image/init <<INIT
#!/bin/busybox sh
/bin/busybox --install -s /bin
while read -r module; do insmod "/\$module"; done </order
mount -t 9p -o ro,trans=virtio,cache=loose,msize=262144 machine /machine
mount -t tmpfs changes /changes
mkdir /changes/upper /changes/work
mount -t overlay -o lowerdir=/machine,upperdir=/changes/upper,workdir=/changes/work root /root
mkdir -p /root/exchange /root/usr/lib/modules
mount -t 9p -o trans=virtio,msize=262144 exchange /root/exchange
mount --bind /machine$target/package/lib/modules /root/usr/lib/modules
exec switch_root /root /bin/bash /exchange/guest.sh
INIT
chmod +x image/init
(cd image && find . | cpio --quiet --create --format newc) >boot-image.partial
mv boot-image.partial boot-image
