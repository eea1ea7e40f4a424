import type { Cluster } from "../../src/model/records.generated.ts";
import { assert, assertHas, rulesOf, test } from "../support/harness.ts";
import { on, SHARED, startTestbed, TESTBED_NEEDS } from "../support/testbed.ts";

const WAYS = {
  "ssh": "./collector --hosts 'n[1-3]' --launcher ssh",
  "--hosts through MPICH": "./collector --hosts 'n[1-3]' --mpi-bin mpiexec.hydra",
  "ranks": `mpiexec.hydra -hosts n1,n2,n3 -wdir / ${SHARED}/collector --dir ${SHARED}/out`,
};

test("--expect-shared on test hosts", [...TESTBED_NEEDS, "mpiexec.hydra"], async (dir, context) => {
  await using bed = await startTestbed(dir);
  const data = `${SHARED}/data`;
  await bed.run(`cp collector ${SHARED}; mkdir ${data}`);
  function sharingOf({ hosts }: Cluster) {
    return hosts.map(({ data_dir }) => data_dir?.sharing).sort();
  }

  await context.step("without the flag nothing is written there", async () => {
    await bed.run(`touch -d 2001-01-01 ${data}; ${WAYS.ssh} --data-dir ${data}`);
    assert.match((await bed.run(`stat -c %y ${data}`)).stdout, /^2001/);
  });

  for (const [name, command] of Object.entries(WAYS)) {
    await context.step(`${name}: every host sees the token, which is then removed`, async () => {
      const { json } = await bed.run(`${command} --data-dir ${data} --expect-shared --json`);
      assert.deepEqual(sharingOf(json), ["seen", "seen", "wrote"]);
      assert.ok(!rulesOf(json).includes("data-dir"));
      assert.equal((await bed.run(`ls -A ${data}`)).stdout, "");
    });
  }

  // The same type of file system at the same place, so that only the token can tell.
  await bed.run(`mkdir ${SHARED}/other; ${on("n3")} mount --bind ${SHARED}/other ${data}`);
  for (const [name, command] of Object.entries(WAYS)) {
    await context.step(`${name}: the host that does not see it is named`, async () => {
      const { json } = await bed.run(`${command} --data-dir ${data} --expect-shared --json`);
      const finding = json.findings.find(({ parameter }) => parameter === "data_dir.sharing");
      assertHas(finding, { rule: "data-dir", hosts: ["n3"] });
      assert.equal((await bed.run(`ls -A ${data}`)).stdout, "");
    });
  }
});
