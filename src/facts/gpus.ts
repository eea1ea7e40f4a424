import { isAccelerator } from "../model/device_kinds.ts";
import type { Gpu, Host } from "../model/records.generated.ts";
import { known } from "../util/counter.ts";
import { type Fact, fact, FAULTS } from "./fact.ts";

function accelerators({ gpus }: Host): Gpu[] | undefined {
  return gpus?.filter(isAccelerator);
}

const COUNT_THEM = {
  compare: "equal",
  rule: "hardware",
  remedy: "Check that each GPU is seated, powered and on the PCI bus.",
} as const;

export const gpuModels = fact({
  name: "gpu.models",
  about: "The GPUs and other accelerators, by the names that their driver gives",
  of(host: Host): string[] | undefined {
    const models = accelerators(host)?.map(({ model }) => model);
    return models?.every(known) ? models : undefined;
  },
  ...COUNT_THEM,
});

export const gpuIds = fact({
  name: "gpu.ids",
  about: "The same by maker and PCI id, which need no driver",
  of(host: Host): string[] | undefined {
    const all = accelerators(host);
    return all?.every(({ device_id }) => device_id)
      ? all.map((gpu) => `${gpu.vendor ?? gpu.vendor_id} ${gpu.device_id}`)
      : undefined;
  },
  ...COUNT_THEM,
  explainedBy: [gpuModels],
});

export const gpuCount = fact({
  name: "gpu.count",
  about: "How many there are, without a server's own display controller",
  of: (host) => accelerators(host)?.length,
  tolerance: 0,
  ...COUNT_THEM,
  explainedBy: [gpuIds],
});

export function gpuDriverVersion(host: Host): string | undefined {
  return accelerators(host)?.find(({ driver_version }) => driver_version)?.driver_version ?? host.modules?.nvidia;
}

const gpuDriver = fact({
  name: "gpu.driver",
  about: "The driver that each is bound to",
  of: (host) =>
    accelerators(host)?.map(({ device_id, driver }) => ({
      kind: device_id ?? undefined,
      value: device_id ? driver ?? "none" : null,
    })),
  compare: "as-a-set",
  rule: "firmware",
  remedy: "Load the GPU driver, and look in the kernel's log for why it did not take each GPU.",
});

/** A container is shown only the GPUs that it was given. */
function nvidiaGpus(host: Host): Gpu[] | undefined {
  const gpus = accelerators(host)?.filter(({ vendor, driver }) =>
    vendor === "NVIDIA" && (driver ?? "nvidia") === "nvidia"
  );
  return gpus?.length && !host.system.container ? gpus : undefined;
}

function isListed({ model }: Gpu): boolean {
  return known(model) && model !== "Unknown";
}

const gpuFaults = fact({
  name: "gpu.faults",
  since: "1.2.0",
  about: "GPUs that are on the bus, but that their driver has lost",
  of(host: Host): string[] | undefined {
    const gpus = nvidiaGpus(host);
    return gpus?.some(isListed)
      ? gpus.filter((gpu) => !isListed(gpu)).map(({ pci_address }) => `the GPU at ${pci_address}`)
      : undefined;
  },
  ...FAULTS,
  remedy: "Look for Xid errors in the kernel's log. Then reset the GPU, or reboot the host.",
  explainedBy: [gpuDriver],
});

export const GPU_FACTS: Fact[] = [
  gpuModels,
  gpuIds,
  gpuCount,
  gpuDriver,
  gpuFaults,
  fact({
    name: "gpu.listed",
    since: "1.2.0",
    about: "How many of them NVIDIA's driver lists",
    of: (host) => nvidiaGpus(host)?.filter(isListed).length,
    tolerance: 0,
    inChanges: "never",
    compare: "equal",
    rule: "hardware",
    remedy: gpuFaults.remedy,
    explainedBy: [gpuCount, gpuDriver, gpuFaults],
  }),
  fact({
    name: "gpu.driver_version",
    about: "The version of NVIDIA's driver",
    of: gpuDriverVersion,
    compare: "equal",
    rule: "firmware",
    remedy: "Install the same GPU driver on every host.",
  }),
];
