// Real I/O on a file system of its own.
import { inNamespace, readJson } from "./harness.ts";

export const LOOP_NEEDS = ["namespaces", "loop", "mkfs.ext4", "ip"];

/** Mounts `data`, with the file `data/f` of 128 MiB in the cache. `drop FILE` takes a file out of it. */
export const ON_LOOP = `truncate -s 1G image; mkfs.ext4 -q -E lazy_itable_init=0,lazy_journal_init=0 image
  mkdir data; mount -o loop image data; head -c 128M /dev/urandom >data/f; sync -f data/f
  drop() { dd if="$1" iflag=nocache count=0 status=none; }
  watch() { "$BIN" run --dir run "$@" >output 2>&1 && echo 0 >status || echo $? >status; }
  loop=$(findmnt -no SOURCE data)`;

/** Runs a script after {@link ON_LOOP}, and returns the `run.json` that its `watch` left, with the exit code. */
export async function watchedOnLoop(dir: string, script: string) {
  await inNamespace(dir, `${ON_LOOP}\n${script}`);
  return { ...readJson(dir, "run/run.json"), status: readJson(dir, "status") };
}
