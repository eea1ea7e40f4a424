// How a drive is reached, if it is not in the host itself.
import type { Disk } from "../model/records.generated.ts";
import type { KernelFiles } from "./kernel_files.ts";

type Fabric = Pick<Disk, "transport" | "target">;

const NVME_TRANSPORTS = new Map([["tcp", "NVMe/TCP"], ["rdma", "NVMe/RDMA"], ["fc", "NVMe/FC"], ["loop", "NVMe/loop"]]);

/** `directory` is the drive's, in /sys/block. */
export function readFabric(files: KernelFiles, name: string, directory: string): Fabric {
  if (name.startsWith("nvme")) return ofNvme(files, `${directory}/device`);
  const way = name.startsWith("sd") ? files.link(directory) ?? "" : "";
  const session = /\/(session\d+)\//.exec(way)?.[1];
  if (session) return { transport: "iSCSI", target: files.valueNow(`/sys/class/iscsi_session/${session}/targetname`) };
  const port = /\/(rport-[\d:-]+)\//.exec(way)?.[1];
  return port
    ? { transport: "Fibre Channel", target: files.valueNow(`/sys/class/fc_remote_ports/${port}/port_name`) }
    : {};
}

/** The device of a namespace is its controller, or with several paths the subsystem that holds the controllers. */
function ofNvme(files: KernelFiles, device: string): Fabric {
  const controller = files.exists(`${device}/transport`)
    ? "."
    : files.names(device).find((name) => /^nvme\d+$/.test(name));
  const transport = controller && NVME_TRANSPORTS.get(files.valueNow(`${device}/${controller}/transport`) ?? "");
  return transport ? { transport, target: files.valueNow(`${device}/subsysnqn`) } : {};
}
