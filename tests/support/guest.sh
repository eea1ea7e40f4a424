#!/bin/bash
# The first process of the guest. It defines what the tests' scripts may use, and then runs each script whose number
# comes in on the second serial port. Servers live in the network namespace `far`, behind an emulated 100 Mbit/s card or
# a 10 Gbit/s one. Nothing leads out of the guest.
export PATH=/usr/sbin:/usr/bin HOME=/root
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs dev /dev
mount -t cgroup2 cgroup /sys/fs/cgroup
mkdir -p /dev/shm /dev/pts
for place in /run /dev/shm /tmp /mnt /srv /var/lib/nfs; do mount -t tmpfs -o mode=1777 tmpfs $place; done
ln -s /proc/self/fd /dev/fd
hostname guest
echo 127.0.0.1 localhost guest >/etc/hosts
printf 'passwd: files\ngroup: files\nhosts: files\n' >/etc/nsswitch.conf
echo runner:x:2000:2000::/tmp:/bin/sh >>/etc/passwd
ip link set lo up
modprobe -a nvme virtio_net ext4 crc32c_generic
install /exchange/collector /tmp/collector
mkdir -m 1777 /mnt/data
head -c 1M /dev/urandom >/tmp/noise
cd /tmp || exit

far() { nsenter --net=/run/netns/far "$@"; }
as_runner() { setpriv --reuid 2000 --regid 2000 --clear-groups env HOME=/tmp "$@"; }
collector() { as_runner /tmp/collector "$@"; }
# watched FLAGS -- COMMAND: prints the run's JSON, whatever its verdict.
watched() { collector run --force --json --dir /tmp/run "$@" || :; }
evict() { sync "$1" && dd if="$1" iflag=nocache count=0 status=none; }
# make_file PATH MEBIBYTES
make_file() { yes /tmp/noise | head -n "$2" | xargs cat >"$1" && chmod 666 "$1"; }
await() { for _ in {1..300}; do "$@" && return || sleep 0.2; done 2>/dev/null; return 1; }

# connect N: the cards of pair N become nearN, at 198.18.N.2, and farN, at 198.18.N.1.
connect() {
  [ -e /run/netns/far ] || { ip netns add far && far ip link set lo up; }
  card() { ip -o link | grep -i "02:00:00:00:0$1:0$2" | cut -d: -f2 | tr -d ' '; }
  ip link set "$(card "$1" 1)" name "far$1" netns far
  ip link set "$(card "$1" 2)" name "near$1"
  far ip address add "198.18.$1.1/24" dev "far$1"
  ip address add "198.18.$1.2/24" dev "near$1"
  far ip link set "far$1" mtu 9000 up
  ip link set "near$1" mtu 9000 up
}

# impair N [NETEM ARGUMENTS]: of what the servers send on pair N. Without arguments, nothing any more.
impair() {
  far tc qdisc del dev "far$1" root 2>/dev/null
  [ $# = 1 ] || far tc qdisc add dev "far$1" root netem limit 10000 "${@:2}"
}

# The servers keep their files in memory, so that the guest's drives and dirty pages are the client's alone.
serve_nfs() {
  modprobe -a nfsd nfsv3 nfsv4
  mkdir -p -m 1777 /srv/files /run/rpcbind /var/lib/nfs/{sm,sm.bak,v4recovery}
  touch /var/lib/nfs/etab
  far mount -t nfsd nfsd /proc/fs/nfsd
  far rpcbind
  far exportfs -o rw,fsid=0,no_subtree_check,no_root_squash 198.18.0.0/16:/srv/files
  far rpc.mountd
  far rpc.nfsd --grace-time 10 --lease-time 10 4
}

serve_smb() {
  modprobe -a cifs nls_utf8 cmac gcm ccm sha512 md5 hmac
  mkdir -p /run/samba
  printf '[global]\nmap to guest = bad user\nguest account = runner\nload printers = no\n[files]\npath = /srv/files\nguest ok = yes\nwritable = yes\n' >/tmp/smb.conf
  far smbd --daemon --configfile /tmp/smb.conf
  listens() { far ss -ltn | grep -q :445; }
  await listens
}

# use TYPE SOURCE OPTIONS: a fresh mount at /mnt/data, with nothing cached.
use() { umount -q /mnt/data; mount -t "$1" -o "$3" "$2" /mnt/data; }
use_drive() { umount -q /mnt/data; mkfs.ext4 -qF -E nodiscard,lazy_itable_init=0,lazy_journal_init=0 "$1" && mount "$1" /mnt/data && chmod 1777 /mnt/data; }
served_bytes() { far grep '^io ' /proc/net/rpc/nfsd | cut -d' ' -f2,3; }

# Another user reads a file of the same mount with O_DIRECT, until the script that called this ends.
start_neighbour() {
  touch /tmp/neighbour
  while [ -e /tmp/neighbour ]; do dd if="$1" of=/dev/null bs=1M iflag=direct status=none && sleep 0.3; done &
  trap 'rm /tmp/neighbour; wait' EXIT
}

# serve_nvme DEVICE: over TCP by two ports. The kernel's target listens only in the first network namespace.
TARGET=/sys/kernel/config/nvmet NQN=nqn.2026-01.test:guest
serve_nvme() {
  modprobe -a nvmet-tcp nvme-tcp
  mount -t configfs config /sys/kernel/config
  mkdir -p $TARGET/subsystems/$NQN/namespaces/1 $TARGET/ports/{1,2}
  echo 1 >$TARGET/subsystems/$NQN/attr_allow_any_host
  printf %s "$1" >$TARGET/subsystems/$NQN/namespaces/1/device_path
  echo 1 >$TARGET/subsystems/$NQN/namespaces/1/enable
  for port in 1 2; do
    for setting in adrfam=ipv4 trtype=tcp traddr=127.0.0.1 trsvcid=4${port}00; do
      echo "${setting#*=}" >"$TARGET/ports/$port/addr_${setting%=*}"
    done
    ln -s $TARGET/subsystems/$NQN $TARGET/ports/$port/subsystems/
    nvme connect --transport tcp --traddr 127.0.0.1 --trsvcid 4${port}00 --nqn $NQN >/dev/null
  done
}

exec 3<>/dev/ttyS1
stty -echo -onlcr <&3
echo ready >&3
while read -r number <&3; do
  # shellcheck disable=SC1090 # written by the test
  (. "/exchange/$number.sh") </dev/null >/tmp/stdout 2>/tmp/stderr 3>&-
  status=$?
  cp /tmp/stdout /tmp/stderr /exchange/
  echo $status >&3
done
