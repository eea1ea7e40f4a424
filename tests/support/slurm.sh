#!/bin/bash
# Starts Slurm inside the test bed: the controller on the login host, and n1 to n3, or to the number given, as its nodes.
set -eu
bed=/run/bed
count=${1-3}
mkdir -p $bed/slurm/state /run/munge
head -c 128 /dev/urandom >$bed/slurm/munge.key
chmod 600 $bed/slurm/munge.key
munged --force --key-file=$bed/slurm/munge.key --log-file=$bed/slurm/munge.log --pid-file=$bed/slurm/munge.pid \
  --seed-file=$bed/slurm/munge.seed
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=login
SlurmUser=root
StateSaveLocation=$bed/slurm/state
SlurmdSpoolDir=$bed/slurm/spool-%n
SlurmctldPidFile=$bed/slurm/slurmctld.pid
SlurmdPidFile=$bed/slurm/%n.pid
SlurmctldLogFile=$bed/slurm/slurmctld.log
SlurmdLogFile=$bed/slurm/%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
ReturnToService=2
GresTypes=gpu
SchedulerParameters=bf_interval=1
NodeName=n[1-$count] CPUs=2 RealMemory=1000 Gres=gpu:1
PartitionName=all Nodes=ALL Default=YES
END
# No plugin here uses cgroups, but slurmd fails if it has to guess their version and none is mounted.
echo CgroupPlugin=cgroup/v1 >$bed/cgroup.conf
echo 'Name=gpu File=/dev/zero' >$bed/gres.conf
/usr/sbin/slurmctld
for name in $(seq -f n%g "$count"); do
  mkdir "$bed/slurm/spool-$name"
  nsenter --target "$(cat "$bed/$name/pid")" --net --uts --mount /usr/sbin/slurmd -N "$name"
done
for _ in $(seq 150); do
  [ "$(sinfo -h -t idle -o %D)" = "$count" ] && exit 0
  sleep 0.2
done
tail $bed/slurm/*.log >&2
exit 1
