import { assert, test } from "../../tests/support/harness.ts";
import { fc } from "../../tests/support/properties.ts";
import { shellCommand } from "../util/text.ts";
import { mpiCommand, mpiFamilyOf, splitWords } from "./commands.ts";

test("each MPI family gets its own flags, and the user's replace ours", () => {
  function command(version: string, params = "") {
    const mpi = { program: "m", family: mpiFamilyOf(version), params: splitWords(params, ""), allowRunAsRoot: true };
    return mpiCommand(mpi, [{ name: "a", host: "a" }, { name: "b", host: "b" }], ["x"]).join(" ");
  }
  assert.equal(
    command("mpirun (Open MPI) 5.0.1"),
    "m -n 2 -host a:1,b:1 --map-by node --bind-to none --allow-run-as-root -wdir / x",
  );
  assert.equal(command("HYDRA build details:"), "m -n 2 -hosts a,b -ppn 1 -wdir / x");
  assert.match(command("Intel(R) MPI Library"), /-ppn 1 -genv I_MPI_JOB_RESPECT_PROCESS_PLACEMENT 0/);
  assert.match(command("mpiexec version 1.2.12 revision d3dd612"), /--hosts a,b --ppn 1 --cpu-bind none/);
  assert.equal(
    command("mpirun (OpenRTE) 4.1", "-x FOO --bind-to core"),
    "m -n 2 -host a:1,b:1 --map-by node --allow-run-as-root -wdir / -x FOO --bind-to core x",
  );
});

test("quoted words split back into themselves", async () => {
  await fc.assert(
    fc.property(fc.array(fc.string()), (words) => assert.deepEqual(splitWords(shellCommand(words), ""), words)),
  );
  assert.throws(() => splitWords("-x 'A", "--mpi-params"), /--mpi-params: a quote/);
});
