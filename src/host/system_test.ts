import { hostOf } from "../../tests/support/clusters.ts";
import { assert, assertHas, test } from "../../tests/support/harness.ts";

test("virtual machines are known without DMI, and Xen's own host is none", async () => {
  const cases: [Record<string, string>, string | null][] = [
    [{ "sys/firmware/devicetree/base/hypervisor/compatible": "linux,kvm\0" }, "kvm"],
    [{ "sys/firmware/devicetree/base/model": "linux,dummy-virt\0" }, "qemu"],
    [{ "proc/sysinfo": "Manufacturer: IBM\nVM00 Control Program: z/VM    7.2.0\n" }, "zvm"],
    [{ "sys/hypervisor/type": "xen\n", "proc/xen/capabilities": "control_d\n" }, null],
  ];
  for (const [files, kind] of cases) assert.equal((await hostOf(files)).system.virtual_machine, kind);
});

test("values under lxcfs are marked, and a total of 0 is no measurement", async () => {
  const host = await hostOf({
    "proc/meminfo": "MemTotal: 0 kB\n",
    "proc/self/mountinfo": "9 1 0:5 /proc/meminfo /proc/meminfo rw - fuse.lxcfs lxcfs rw\n",
  });
  assertHas(host.system, { container: "lxc", container_scoped_files: ["/proc/meminfo"] });
  assert.equal(host.memory.total, null);
  assert.match(host.errors.meminfo, /MemTotal/);
});

test("bytes that are not UTF-8 become U+FFFD, and DMI placeholders null", async () => {
  const { system } = await hostOf({
    "sys/class/dmi/id/product_name": new Uint8Array([0x41, 0xc0, 0x87]),
    "sys/class/dmi/id/sys_vendor": "To Be Filled By O.E.M.\n",
  });
  assertHas(system, { chassis_model: "A\ufffd\ufffd", chassis_vendor: null });
});
