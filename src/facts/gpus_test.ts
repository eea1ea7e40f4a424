import { factTests } from "../../tests/support/facts.ts";

const GPU = { vendor: "NVIDIA", vendor_id: "0x10de", device_id: "0x2330", model: "H100", driver: "nvidia" };

factTests("gpu.models", [["unknown if one GPU's is", { gpus: [GPU, { ...GPU, model: null }] }, undefined]]);

factTests("gpu.ids", [
  ["unknown if one GPU's is", { gpus: [GPU, { ...GPU, device_id: null }] }, undefined],
  ["by the maker's number where it has no name", { gpus: [{ ...GPU, vendor: null }] }, ["0x10de 0x2330"]],
]);

factTests("gpu.driver", [
  ["none for a GPU that no driver took", { gpus: [{ ...GPU, driver: null }] }, ["0x2330: none"]],
  ["unknown for one that was not seen on the bus", { gpus: [{ ...GPU, device_id: null, driver: null }] }, undefined],
]);

factTests("gpu.driver_version", [
  ["what the driver says comes before its module", {
    gpus: [GPU, { ...GPU, driver_version: "550" }],
    modules: { nvidia: "535" },
  }, "550"],
]);
