import { assert, test } from "../../tests/support/harness.ts";
import { launchedHosts } from "./command_hosts.ts";

const COMMANDS: [line: string, hosts: string[]][] = [
  ["mpirun -H n1:4,n2:4 ior -s 16 -w -r", ["n1", "n2"]],
  ["srun --nodelist=n[1-2] fio", ["n1", "n2"]],
  ["mlpstorage training run -s a b --model unet3d", ["a", "b"]],
  ["ssh -x -o BatchMode=yes -p 22 me@n1 orted", ["n1"]],
  ["fio --client=n1 job.fio", ["n1"]],
  ["mpirun -np 4 bench -s big", []],
  ["grep -w word file", []],
];

for (const [line, hosts] of COMMANDS) {
  test(`${line} starts something on [${hosts}]`, () => assert.deepEqual(launchedHosts(line.split(" ")), hosts));
}
