// The I/O audit of processes that launchers start on other hosts.
import { assert, assertHas, findingOf, rulesOf, test } from "../support/harness.ts";
import { LOOP_NEEDS } from "../support/loop_device.ts";
import { SLURM_NEEDS, startTestbed } from "../support/testbed.ts";

const RUN = "./collector run --force --json --dir run --launcher ssh --interval 0.2";
/** About a second's reading, of the host's own file. */
const FIO = "fio --name=t --filename=/tmp/data/f --bs=1m --invalidate=0 --rate=64m --output=/dev/null";

test(
  "the audit on test hosts",
  [...SLURM_NEEDS, ...LOOP_NEEDS, "mpirun.openmpi", "fio", "sshfs", "fuse", "curl"],
  async (dir, context) => {
    await using bed = await startTestbed(dir);
    await bed.run(`for host in n1 n2; do ssh $host 'cd /tmp; truncate -s 200M image; mkdir data
    mkfs.ext4 -q -E lazy_itable_init=0,lazy_journal_init=0 image; mount -o loop image data
    head -c 64M /dev/urandom >data/f; sync -f data/f'; done`);
    const dropOnN1 = "ssh n1 dd if=/tmp/data/f iflag=nocache count=0 status=none";
    async function reads(script: string, code = 0) {
      const { json } = await bed.run(script, { code });
      return { ...json.io_audit.read, json, byHost: json.io_audit.read.hosts.map(({ verdict }) => verdict) };
    }

    const launches = {
      ssh: `sh -c 'ssh n1 ${FIO} & ssh n2 ${FIO}; wait'`,
      mpirun: `mpirun.openmpi --allow-run-as-root -H n1,n2 -wdir / ${FIO}`,
    };
    for (const [launcher, command] of Object.entries(launches)) {
      await context.step(`with no flags, the host that read its cache under ${launcher} is named`, async () => {
        const { byHost, json, basis, reason } = await reads(`${dropOnN1}; ${RUN} --hosts n1,n2 -- ${command}`);
        assert.deepEqual(
          [byHost, basis, findingOf(json, "io-audit").hosts],
          [["storage", "cache"], "process", ["n2"]],
          reason,
        );
      });
    }

    await context.step("one host's extra reads do not pay for another's cached ones", async () => {
      const command = `sh -c 'ssh n1 ${FIO} --direct=1 --loops=2 --rate=128m & ssh n2 ${FIO}; wait'`;
      const { json } = await reads(
        `${RUN} --hosts n1,n2 --data-dir /tmp/data --expect-read-bytes 128MiB -- ${command}`,
        1,
      );
      assertHas(findingOf(json, "io-audit"), { hosts: ["n2"], validation: "invalid" });
    });

    await context.step("honest reads on every host pass", async () => {
      const { verdict, reason } = await reads(
        `${RUN} --hosts n1,n2 --data-dir /tmp/data --expect-read-bytes 128MiB -- ${launches.mpirun} --direct=1 --rate=1g`,
      );
      assert.equal(verdict, "storage", reason);
    });

    await context.step("a command that ran on hosts which were not watched is not accused", async () => {
      for (const command of Object.values(launches)) {
        const { verdict, reason, json } = await reads(
          `./collector run --force --json --dir run --data-dir . --expect-read-bytes 128MiB -- ${command}`,
        );
        assert.deepEqual([verdict, rulesOf(json).includes("not-verified")], ["unverified", true]);
        assert.match(reason, /not watched \(n\[1-2\]\)/);
      }
    });

    await context.step("sshfs is judged on the network, and a busy link confirms nothing", async () => {
      await bed.run("ssh n3 'mkdir /tmp/data; sshfs -o kernel_cache n2:/tmp/data /tmp/data' >&- 2>&-");
      const read = `${RUN} --hosts n3 --data-dir /tmp/data --expect-read-bytes 64MiB -- ssh n3 ${FIO}`;
      assertHas(await reads(read), { verdict: "storage", basis: "network" });
      assertHas(await reads(read, 1), { verdict: "cache", cause: "page-cache" });
      const busy = `ssh n3 'cat >/dev/null' </dev/zero & sleep 1; ${read} || true; kill $!`;
      assert.notEqual((await reads(busy)).verdict, "storage");
      await bed.run("ssh n3 umount /tmp/data");
    });

    await context.step("objects that come over HTTP are audited on the network", async () => {
      const fetch = "ssh n1 curl -sfo /dev/null --noproxy n2 --retry 9 --retry-connrefused http://n2:8000/f";
      await bed.run(
        `ssh n2 'timeout 60 /usr/bin/python3 -m http.server -d /tmp/data 8000 >/dev/null 2>&1 &'; ${fetch}`,
      );
      const audit = await reads(`${RUN} --hosts n1 --data-dir s3://bucket/set --expect-read-bytes 64MiB -- ${fetch}`);
      assertHas(audit, { verdict: "storage", basis: "network" });
      assert.match(audit.reason, /rests on network/);
    });

    await context.step("srun's tasks are followed too", async () => {
      await bed.startSlurm();
      const { byHost, reason } = await reads(
        `${dropOnN1}; salloc -Q -w n1,n2 ./collector run --force --json --dir run --launcher srun -- srun --chdir=/ ${FIO}`,
      );
      assert.deepEqual(byHost, ["storage", "cache"], reason);
    });
  },
);
