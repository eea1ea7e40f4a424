import { hostOf } from "../../tests/support/clusters.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { readFact } from "../facts/fact.ts";
import { gpuCount } from "../facts/gpus.ts";

test("GPUs are found by PCI class and named by NVIDIA's files", async () => {
  const { gpus } = await hostOf({
    "sys/bus/pci/devices/0000:17:00.0/class": "0x030200\n",
    "sys/bus/pci/devices/0000:18:00.0/class": "0x020000\n",
    "proc/driver/nvidia/gpus/0000:17:00.0/information": "Model: \t\t NVIDIA H100\n",
    "proc/driver/nvidia/version": "NVRM version: NVIDIA UNIX x86_64 Kernel Module  550.54.15  Tue\n",
  });
  assert.deepEqual(gpus?.map(({ model, driver_version }) => [model, driver_version]), [["NVIDIA H100", "550.54.15"]]);
});

test("a vendor's accelerator counts where its display chip does not", async () => {
  const [display, accelerator] = ["01", "02"].map((slot) => `sys/bus/pci/devices/0000:${slot}:00.0`);
  const host = await hostOf({
    [`${display}/class`]: "0x030000",
    [`${display}/vendor`]: "0x19e5",
    [`${accelerator}/class`]: "0x120000",
    [`${accelerator}/vendor`]: "0x19e5",
  });
  assert.equal(readFact(gpuCount, host), 1);
});
