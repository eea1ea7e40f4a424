#!/bin/bash
# Makes test hosts, each with its own network, name, temporary directories, boot id and sshd. It runs as the first
# process of fresh namespaces, says "ready", and takes everything down with it when its input closes.
#
#   n1 to n4   healthy; n4 has half the memory, and its login prints a banner
#   down       has an address that nothing answers
#   refuses    accepts no key
#   hangs      accepts connections and never speaks
#   full       has no space in any temporary directory
#   arm        says that it is aarch64
#
# `hangs` also answers to silent1 to silent96. With HOST_COUNT, there are only so many healthy hosts, whose temporary
# directories are on disk below DISKS.
set -eu
bed=/run/bed
hosts=(n1 n2 n3 n4 refuses hangs full arm down)
[ -z "${HOST_COUNT-}" ] || mapfile -t hosts < <(seq -f n%g "$HOST_COUNT")

if [ "${1-}" = host ]; then
  name=$2
  hostname "$name"
  mount -t sysfs sysfs /sys
  size=1g
  [ "$name" = full ] && size=16k
  for place in /tmp /var/tmp /dev/shm; do mount -t tmpfs -o "size=$size,mode=1777" tmpfs $place; done
  if [ -n "${DISKS-}" ]; then mkdir -m 1777 "$bed/disks/$name" && mount --bind "$bed/disks/$name" /tmp; fi
cat /proc/sys/kernel/random/uuid >"$bed/$name/boot_id"
  mount --bind "$bed/$name/boot_id" /proc/sys/kernel/random/boot_id
  [ -f "$bed/$name/meminfo" ] && mount --bind "$bed/$name/meminfo" /proc/meminfo
  [ -f "$bed/$name/uname" ] && mount --bind "$bed/$name/uname" "$(command -v uname)"
  echo $$ >"$bed/$name/pid"
  exec /usr/sbin/sshd -D -f "$bed/$name/sshd_config" -E "$bed/$name/sshd.log"
fi

mount -t tmpfs tmpfs /run
mkdir -p /run/sshd /run/netns $bed/shared $bed/home
if [ -n "${DISKS-}" ]; then mkdir $bed/disks && mount --bind "$DISKS" $bed/disks; fi
hostname login
mount -t sysfs sysfs /sys
ip link set lo up
ip link add bridge type bridge
ip address add 10.77.0.1/24 dev bridge
ip link set bridge up

ssh-keygen -q -t ed25519 -N '' -f $bed/host_key
ssh-keygen -q -t ed25519 -N '' -f $bed/user_key
echo "* $(cat $bed/host_key.pub)" >$bed/known_hosts
printf 'IdentityFile %s\nUserKnownHostsFile %s\n' $bed/user_key $bed/known_hosts >$bed/ssh_config
printf '127.0.0.1 localhost\n10.77.0.1 login\n' >$bed/hosts
for index in "${!hosts[@]}"; do echo "10.77.0.$((index + 11)) ${hosts[index]} ${hosts[index]}-ib" >>$bed/hosts; done
[ -n "${HOST_COUNT-}" ] || seq -f '10.77.0.16 silent%g' 96 >>$bed/hosts
# No name is looked up anywhere else, and none of root's own ssh settings or login scripts is used.
printf 'passwd: files\ngroup: files\nshadow: files\nhosts: files\n' >$bed/nsswitch.conf
sed "s|^root:[^:]*:0:0:[^:]*:[^:]*:|root:*:0:0::$bed/home:|" /etc/passwd >$bed/passwd
for file in hosts nsswitch.conf passwd ssh/ssh_config; do mount --bind "$bed/${file#*/}" "/etc/$file"; done

for index in "${!hosts[@]}"; do
  name=${hosts[index]}
  [ "$name" = down ] && continue
  mkdir "$bed/$name"
  ip netns add "$name"
  ip link add "veth$index" type veth peer name eth0 netns "$name"
  ip link set "veth$index" master bridge up
  ip -n "$name" address add "10.77.0.$((index + 11))/24" dev eth0
  ip -n "$name" address add "fd77::$((index + 11))/64" dev eth0 nodad 2>/dev/null || true
  ip -n "$name" link set eth0 up
  ip -n "$name" link set lo up
  keys=$bed/user_key.pub
  [ "$name" = refuses ] && keys=/dev/null
  printf '%s\n' "HostKey $bed/host_key" "AuthorizedKeysFile $keys" "StrictModes no" "UsePAM no" "PidFile none" \
    "PasswordAuthentication yes" "Subsystem sftp internal-sftp" >"$bed/$name/sshd_config"
done
ip address add fd77::1/64 dev bridge nodad 2>/dev/null || true
mkdir -p $bed/arm
awk '/^MemTotal/ { $2 = int($2 / 2) } { print }' /proc/meminfo >$bed/n4/meminfo
# shellcheck disable=SC2016 # expanded by the login
echo 'ForceCommand printf "Welcome {"; echo Maintenance on Monday >&2; eval "$SSH_ORIGINAL_COMMAND"' >>$bed/n4/sshd_config
printf '#!/bin/sh\necho Linux aarch64\n' >$bed/arm/uname
chmod +x $bed/arm/uname

for name in "${hosts[@]}"; do
  [ "$name" = down ] && continue
  nsenter --net="/run/netns/$name" unshare --uts --mount bash -c "$(cat "$0")" host-script host "$name" </dev/null &
  until grep -qs listening "$bed/$name/sshd.log"; do
    kill -0 $!
    sleep 0.02
  done
done
[ -n "${HOST_COUNT-}" ] || kill -STOP "$(cat $bed/hangs/pid)"

echo ready
read -r _ || true
