// The words that say nothing about a site. Under `--redact`, any other word of a command, a path or a mount's source goes.
import { CLIENTS } from "../clients/catalogue.ts";

const DIRECTORIES =
  `app apps bin boot by-id by-path by-uuid cache cgroup checkpoint checkpoints containerd containers credentials
  data dataset datasets default dev devpts disk docker efi etc export exports fs global home homes hostname hosts hugepages k8s kubelet
  kubepods lib lib64 libexec local lock log logs mapper media mnt mqueue net netns none null nvme opt out output pods proc
  project projects pts random ranks resolv.conf result results root run runs sbin scratch secrets share shared shm snap snapd srv ssd
  stderr stdin stdout storage sunrpc sys system.slice systemd systemd-1 test tmp tmpfs u udev urandom user user.slice users usr var vol volumes work zero`;

const PROGRAMS =
  `apptainer bash cat clush cp curl dd dlio_benchmark docker elbencho env exec fio gdsio io500 ior kv-cache.py
  mdtest mlpstorage mpiexec mpirun numactl pdsh python python3 rsync sh singularity sleep srun ssh sudo sync tar taskset time timeout uv
  wait warp for do done in if then else fi while true false`;

const OF_BENCHMARKS =
  `read write randread randwrite rw randrw readwrite reader writer seq rand trim mixed direct libaio io_uring
  psync pvsync pvsync2 posixaio mmap filecreate json json+ terse normal csv posix mpiio dfs hdf5 of bs count conv fsync fdatasync
  iflag oflag nocache skip seek status progress notrunc training checkpointing vectordb kvcache datasize datagen closed open whatif
  file object unet3d resnet50 retinanet cosmoflow dlrm flux bert llama3-8b llama3-70b llama3-405b llama3-1t llama3.1-8b a100 h100 b200 mi355
  epoch option trial kv-cache group core node socket slot ppr yes no on off auto http https s3 gs az daos tcp udp rdma o2ib kfi gni efa hidden`;

const WORDS = new Set(
  [...`${DIRECTORIES} ${PROGRAMS} ${OF_BENCHMARKS}`.split(/\s+/), ...CLIENTS.flatMap(({ types }) => types)],
);

/** Seven digits without a unit may be a size in bytes, but twelve are as likely an account. */
const NUMBER = /^[+-]?(?:\d{1,11}(?:\.\d+)?(?:[kmgtpe]i?b?|b|ms|us|s|h|d|%)?|\d{8}_\d{6}|#\d+)$/i;
const DEVICE =
  /^(?:(?:[shv]|xv)d[a-z]{1,3}\d*|nvme\d+(?:c\d+)?n\d+(?:p\d+)?|(?:md|dm-|loop|pmem|z?ram|sr|nbd|rbd|bcache|mmcblk)\d+(?:p\d+)?|(?:o2ib|tcp|kfi)\d+)$/;
/** IO500's phases, elbencho's, and DLIO's parameters. */
const OF_RESULTS =
  /^(?:(?:ior|mdtest|mdworkbench)(?:-(?:easy|hard|rnd4K|rnd1MB|read|write|stat|delete|create|bench))+|find|(?:READ|WRITE|RWMIX\d*|MIX-T\d+)(?:\+[RS])?|(?:dataset|reader|train|checkpoint|storage|workflow)\.[a-z_]+)$/;

export function isHarmless(word: string): boolean {
  const isSize = /^\d{12,}$/.test(word) && Number(word) % 1024 === 0;
  return WORDS.has(word.toLowerCase()) || /^\.*$/.test(word) || isSize ||
    [NUMBER, DEVICE, OF_RESULTS].some((pattern) => pattern.test(word));
}
