import { briefly, check, type Patch, ruleTests } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { GIB } from "../../tests/support/machine_tree.ts";

function differs(what: string, rule: string, odd: Patch, justShort: Patch) {
  ruleTests(what, `${rule} open n3`, () => check(odd), () => check(justShort));
}

differs("less memory", "memory-spread", { memory: { total: 58 * GIB } }, { memory: { total: 59 * GIB } });
differs("more memory", "memory-spread", { memory: { total: 71 * GIB } }, { memory: { total: 70 * GIB } });
differs("fewer cores, and so CPUs", "core-count", { cpu: { num_cores: 1, num_logical_cores: 2 } }, {
  cpu: { num_cores: null },
});
differs("SMT off", "core-count", { cpu: { num_logical_cores: 2 } }, { cpu: { affinity: "0" } });
differs("another distribution", "os-version", { system: { os_release: { ID: "other" } } }, {
  system: { os_release: { BUILD_ID: "7" } },
});
differs("another kernel", "kernel-version", { system: { kernel_release: "6.2.0" } }, {
  system: { kernel_version: "built elsewhere" },
});
differs("another processor", "cpu-model", { cpu: { model: "Other" } }, { cpu: { frequency_mhz: 1234 } });
differs("another governor", "host-settings", { cpu: { governor: "powersave" } }, { cpu: { governor: null } });
differs("a sysctl that memory sizes", "host-settings", { sysctl: { "fs.file-max": "12651" } }, {
  sysctl: { "fs.file-max": "12650" },
});
differs("huge pages, and so their sysctl", "host-settings", {
  huge_pages: { total_pages: 512 },
  sysctl: { "vm.nr_hugepages": "512" },
}, { huge_pages: { free_pages: 512 } });

test("a sysctl may have any name", async () => {
  const odd = JSON.parse('{"sysctl": {"constructor": "1", "toString": "2", "__proto__": "3"}}');
  assert.deepEqual(briefly(await check(odd, {}, { sysctl: { constructor: "0" } })), []);
});

test("a value that only some hosts have is listed as not checked", async () => {
  const { not_checked } = await check({ cpu: { governor: null } });
  assert.ok(not_checked.some(({ reason }) => reason === "no cpu.governor was recorded for n3"));
});
