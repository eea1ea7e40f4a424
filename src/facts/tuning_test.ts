import { factTests } from "../../tests/support/facts.ts";

function mounted(options: string, rest = {}, fs_type = "nfs4", read_ahead_bytes = 2 ** 20) {
  const mount = { mount_point: "/data", device: "filer:/x", fs_type, options, read_ahead_bytes };
  return { mounts: [mount], data_dir: { ...mount, path: "/data", status: "ok" }, ...rest };
}

function link(speed_mbps: number) {
  return { network: [{ interface_name: "eth0", kind: "physical", state: "up", driver: "ice", speed_mbps }] };
}

factTests("tuning.nfs_read_ahead", [
  ["under one request", mounted("rsize=1048576", {}, "nfs", 131_072), ["128.0 KiB, with requests of 1.0 MiB"]],
  ["one request", mounted("rsize=1048576"), []],
  ["on a mount that does not hold the data", mounted("rsize=1048576", { data_dir: null }, "nfs", 131_072), undefined],
]);

factTests("tuning.nfs_connections", [
  ["one on a very fast link", mounted("proto=tcp", link(40_000)), ["nconnect=1 on 40 Gbit/s"]],
  ["one on a slower link", mounted("proto=tcp", link(25_000)), []],
  ["two", mounted("proto=tcp,nconnect=2", link(100_000)), []],
  ["RDMA", mounted("proto=rdma", link(100_000)), []],
  ["trunked", mounted("proto=tcp,max_connect=4", link(100_000)), []],
  ["a vendor's several paths", mounted("proto=tcp,remoteports=192.0.2.1-192.0.2.8", link(100_000)), []],
]);

factTests("tuning.nfs_request_size", [
  ["small", mounted("rsize=32768,wsize=65536"), ["rsize=32768"]],
  ["small writes", mounted("rsize=65536,wsize=32768"), ["wsize=32768"]],
  ["not stated", mounted("rw"), []],
]);

factTests("tuning.sync_mount", [
  ["on any file system", mounted("rw,sync", {}, "ext4"), ["the data is mounted with sync"]],
  ["by noac", mounted("rw,sync,noac"), ["the data is mounted with noac"]],
  ["not where nothing is written", mounted("ro,sync"), []],
  ["not by dirsync", mounted("rw,dirsync"), []],
]);

function slot(lanes: number, fs_type?: string) {
  return mounted("rw", {
    ...link(100_000),
    pci: [{ role: "card", driver: "ice", lanes, speed_gts: 8, addresses: ["a"] }],
  }, fs_type);
}

factTests("tuning.pcie_slot", [
  ["too narrow", slot(8), ["eth0 runs at 100 Gbit/s in a slot that carries 63"]],
  ["wide enough", slot(16), []],
  ["off the data's way", slot(8, "xfs"), undefined],
]);

factTests("tuning.cpu_governor", [
  ["pins the clock", { cpu: { governor: "powersave", frequency_driver: "acpi-cpufreq" } }, [
    "powersave, with acpi-cpufreq",
  ]],
  ["leaves it to the CPU", { cpu: { governor: "powersave", frequency_driver: "intel_pstate" } }, []],
  ["leaves it to an AMD CPU", { cpu: { governor: "powersave", frequency_driver: "amd-pstate-epp" } }, []],
  ["pins it in AMD's passive mode", { cpu: { governor: "powersave", frequency_driver: "amd-pstate" } }, [
    "powersave, with amd-pstate",
  ]],
  ["another governor", { cpu: { governor: "performance", frequency_driver: "acpi-cpufreq" } }, []],
  ["with an unknown driver", { cpu: { governor: "powersave" } }, undefined],
]);
