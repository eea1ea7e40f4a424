import { factTests } from "../../tests/support/facts.ts";

const LIMITS = {
  memory_bytes: 2n ** 60n,
  memory_high_bytes: "unlimited",
  cpu_cores: 1.5,
  cgroup_version: 2,
  open_files: 1024,
  locked_memory_bytes: 65_536,
};

for (const [key, value] of Object.entries(LIMITS)) {
  factTests(`limits.${key}`, [["as recorded", { limits: LIMITS }, typeof value === "bigint" ? 2 ** 60 : value]]);
}
