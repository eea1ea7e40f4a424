import { assert, assertHas, test } from "../../tests/support/harness.ts";
import { identify } from "./identity.ts";

/** Variables as `A=1 B=2`, of the rank and then of each process above it. */
function who(own: string, ...above: string[]) {
  function variablesOf(text: string) {
    const values = Object.fromEntries(text.split(" ").map((pair) => pair.split("=")));
    return (name: string) => values[name];
  }
  const ancestors = above.map((text) => ({ variables: variablesOf(text), commandLine: text.split(" ") }));
  return identify({ variables: variablesOf(own), ancestors: () => ancestors, askPmi: () => "kvs_1" });
}

const OPEN_MPI = "OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4 PMIX_NAMESPACE=x";

const STEP = "SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=8 SLURM_JOB_ID=7 SLURM_STEP_ID=1";

test("every launcher's rank, size and launch are found", () => {
  const launchers = [
    [
      "openmpi",
      "OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4 PMIX_NAMESPACE=1 OMPI_MCA_orte_precondition_transports=",
    ],
    ["openmpi", "OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4 PMIX_NAMESPACE="],
    ["pmi", "PMI_RANK=2 PMI_SIZE=4 I_MPI_HYDRA_UUID="],
    ["mvapich", "MV2_COMM_WORLD_RANK=2 MV2_COMM_WORLD_SIZE=4 MPIRUN_ID="],
    ["slurm", "SLURM_PROCID=2 SLURM_STEP_NUM_TASKS=4 SLURM_JOB_ID=7 SLURM_STEP_ID="],
    [
      "slurm",
      "PMI_RANK=2 PMI_SIZE=4 SLURM_PROCID=2 SLURM_STEP_NUM_TASKS=4 SLURM_JOB_ID=7 SLURM_STEP_ID=0 SLURM_RESTART_COUNT=",
    ],
    ["pals", "PALS_RANKID=2 PMI_SIZE=4 PALS_APID="],
    ["flux", "PMI_RANK=2 PMI_SIZE=4 FLUX_TASK_RANK=2 FLUX_JOB_SIZE=4 FLUX_JOB_ID_PATH=/ƒ"],
    ["jsrun", "JSM_NAMESPACE_RANK=2 JSM_NAMESPACE_SIZE=4 LSB_JOBID=7 PMIX_NAMESPACE="],
    ["torchrun", "RANK=2 WORLD_SIZE=4 TORCHELASTIC_RUN_ID=a TORCHELASTIC_RESTART_COUNT="],
  ];
  for (const [launcher, variables] of launchers) {
    assertHas(who(`${variables}1`), { launcher, rank: 2, size: 4 });
    assert.ok(who(`${variables}1`)?.launchKey, variables);
    assert.notEqual(who(`${variables}1`)?.launchKey, who(`${variables}2`)?.launchKey, variables);
  }
});

test("what a launcher does not say is null", () => {
  assertHas(who("JOB_COMPLETION_INDEX=3"), { launcher: "kubernetes", rank: 3, size: null, launchKey: null });
  assertHas(who("RANK=1 WORLD_SIZE=2 TORCHELASTIC_RUN_ID=none"), { launchKey: null });
  assertHas(who("PALS_RANKID=1 PALS_NRANKS=9"), { size: null });
  assertHas(who("PMI_ID=1"), { rank: 1, size: null });
});

test("a batch script or an interactive shell is no rank", () => {
  for (
    const step of [
      "",
      "SLURM_STEP_NUM_TASKS=8",
      ...["-5", "4294967290", "4294967291"].map((id) => `SLURM_STEP_NUM_TASKS=8 SLURM_STEP_ID=${id}`),
    ]
  ) {
    assert.equal(who(`SLURM_PROCID=0 SLURM_NTASKS=8 SLURM_JOB_ID=7 ${step}`), undefined);
  }
});

test("the innermost launcher wins, and an outer one's id is not borrowed", () => {
  const hydra = "PMI_RANK=0 PMI_SIZE=8";
  assertHas(who(`${OPEN_MPI} ${STEP}`, STEP), { rank: 2, size: 4 });
  assertHas(who(`${OPEN_MPI} ${hydra}`, hydra), { launcher: "openmpi" });
  assertHas(who(`${OPEN_MPI} ${hydra}`, `${OPEN_MPI} ${hydra}`, OPEN_MPI), { launcher: "pmi", size: 8 });
  assertHas(who(`${hydra} ${STEP}`, STEP), { launcher: "pmi", launchKey: null });
  assertHas(who(`PMI_RANK=1 PMI_SIZE=2 ${STEP}`), { rank: 1, launchKey: null });
});

test("Hydra's launch is told by its control port, or else over PMI", () => {
  const rank = "PMI_RANK=0 PMI_SIZE=2 PMI_FD=6 MPI_LOCALRANKID=0", proxy = "hydra_pmi_proxy --control-port login:4567";
  assert.match(who(rank, proxy)?.launchKey ?? "", /login:4567/);
  assert.equal(who(rank)?.launchKey, "kvs_1");
  assert.equal(who(`${rank} MPIEXEC_PORT_RANGE=1:2`, proxy)?.launchKey, "kvs_1");
});

test("tasks of blaunch, pbsdsh and aprun are ranks, and a PBS job's own script is not", () => {
  const tasks = [{ LSF_PM_TASKID: "3" }, { PBS_VNODENUM: "2", PBS_TASKNUM: "4" }, { ALPS_APP_PE: "2" }, {
    PBS_VNODENUM: "0",
    PBS_TASKNUM: "1",
  }];
  const ranks = tasks.map((variables) =>
    identify({ variables: (name) => variables[name], ancestors: () => [], askPmi: () => undefined })?.rank
  );
  assert.deepEqual(ranks, [2, 2, 2, undefined]);
});
