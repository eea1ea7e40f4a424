import type { AgentMessage } from "../../src/remote/agent.ts";
import { Channel } from "../../src/remote/channel.ts";
import { assert, BIN, test, writeTree } from "../support/harness.ts";
import { LARGE_MACHINE, machineTree } from "../support/machine_tree.ts";

const LAUNCHERS = {
  "mpirun.openmpi": ["--oversubscribe", "--allow-run-as-root", "--tag-output"],
  "mpiexec.hydra": ["-l"],
};

for (const [launcher, flags] of Object.entries(LAUNCHERS)) {
  test(`${launcher} carries 64 large records at once through one stream`, [launcher], async (dir) => {
    const agent = [
      BIN,
      "agent",
      "--token=T0KEN",
      "--shared-output",
      `--root=${writeTree(dir, machineTree(LARGE_MACHINE))}`,
    ];
    const ranks = new Set(), rank = ["sh", "-c", '"$@" --from=$OMPI_COMM_WORLD_RANK$PMI_RANK', "sh", ...agent];
    const channel = new Channel([launcher, ...flags, "-np", "64", ...rank], "T0KEN", {
      onMessage: (message) => ranks.add((message as AgentMessage).from),
    });
    assert.deepEqual([await channel.finished, ranks.size], [0, 64]);
  });
}
