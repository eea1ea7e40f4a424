import { ruleTests } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { Findings } from "../rules/findings.ts";
import { MIB } from "../util/units.ts";
import { checkLateHosts } from "./late_hosts.ts";
import { SampleHistory } from "./sample_history.ts";

/** Three hosts read 400 MiB each, in four seconds, but n3 in so many. */
function lateness(seconds: number) {
  const samples = ["n1", "n2", "n3"].flatMap((host) =>
    Array.from({ length: 16 }, (_, at) => {
      const span = host === "n3" ? seconds : 4;
      return { host, at_seconds: at + 1, elapsed_seconds: 1, data_read_bytes: at < span ? 400 * MIB / span : 0 };
    })
  );
  const findings = new Findings();
  checkLateHosts(["n1", "n2", "n3"], new SampleHistory(samples), findings);
  return Promise.resolve(findings.conclude());
}

ruleTests("equal work at a lower rate", "straggler closed n3", () => lateness(7), () => lateness(6));

test("a straggler's finding says how long the others waited", async () => {
  assert.match(
    (await lateness(16)).findings[0].message,
    /^n3 moved 25\.0 MiB\/s .* 100\.0 MiB\/s\. .* waited 12\.0 s$/,
  );
});
