import type * as z from "../model/zod.ts";
import { host, hostOf } from "../../tests/support/clusters.ts";
import { gpuHostWith } from "../../tests/support/gpu_host.ts";
import { assert, test } from "../../tests/support/harness.ts";
import { assertRecorded, spelledOut } from "../../tests/support/recorded.ts";
import { blankHost } from "../model/blank_host.ts";
import { host as hostSchema } from "../model/schema/host.ts";
import { matchesPattern } from "../util/text.ts";
import { CATALOGUE, COMPARED_FACTS, factNamed, FactReader } from "./catalogue.ts";
import { tally } from "./describe.ts";
import { type ComparedFact, isList, nameFor, readFact } from "./fact.ts";
import { NOT_COMPARED } from "./not_compared.ts";

/** Every field of a schema that holds no further fields, such as `disks.model`. */
function fieldsOf(schema: z.ZodType, place = ""): string[] {
  const { shape, innerType, element } = schema.def as { shape?: object; innerType?: z.ZodType; element?: z.ZodType };
  const inner = innerType ?? element;
  if (inner) return fieldsOf(inner, place);
  if (!shape) return [place];
  return Object.entries(shape).flatMap(([key, field]) => fieldsOf(field, place ? `${place}.${key}` : key));
}

/** The same record, noting the path of each field that is asked for. */
function watched<T>(value: T, read: Set<string>, place = ""): T {
  if (typeof value !== "object" || value === null) return value;
  return new Proxy(value, {
    get(target, key) {
      const inner = Reflect.get(target, key);
      if (Array.isArray(target) || typeof key !== "string") return watched(inner, read, place);
      const path = place ? `${place}.${key}` : key;
      read.add(path);
      return watched(inner, read, path);
    },
  });
}

const GPU_HOST = await hostOf(gpuHostWith(1));

test("each fact is compared as it was declared to be", () => {
  const lines = CATALOGUE.map((fact) => {
    const { of: _, about: __, remedy: ___, explainedBy, reportedAs, ...terms } = fact as ComparedFact;
    return spelledOut({ ...terms, ...reportedAs, explainedBy: explainedBy?.map(({ name }) => name) });
  });
  assertRecorded("fact", "terms", lines);
});

/** It has what the GPU server lacks. */
const OTHER_HOST = host("n3", {
  numa: [{ id: 2, cpus: "", memory_bytes: 2 ** 36 }],
  huge_pages: { transparent: "madvise", transparent_defrag: "defer" },
  cpu: { max_frequency_mhz: 3500, governor: "powersave", frequency_driver: "acpi-cpufreq" },
  system: { slowest_link_mbps: 1000, user: "bench" },
  network: [{ interface_name: "ib0", kind: "ipoib", state: "up", ipoib_mode: "datagram", speed_mbps: 100_000 }],
  infiniband: [{ device: "mlx5_0", port: 1, state: "active" }],
  limits: {
    memory_bytes: 2 ** 35,
    memory_high_bytes: 2 ** 34,
    cpu_cores: 4,
    cgroup_version: 2,
    open_files: 1024,
    locked_memory_bytes: 65_536,
  },
  disks: [{ device_name: "sdb", kind: "disk", model: "A", firmware: "1", size_bytes: 2 ** 40, sector_bytes: 512 }],
  mounts: [
    { mount_point: "/data", device: "filer:/x", fs_type: "nfs", options: "sync,rsize=32768", read_ahead_bytes: 4096 },
    { mount_point: "/l", device: "a@tcp:/l", fs_type: "lustre", options: "rw", read_ahead_bytes: 4096 },
  ],
  data_dir: { path: "/data", status: "ok", mount_point: "/data", fs_type: "nfs", physical_devices: ["sdb"] },
});

test("each fact has the value that a host's files give, and none is without one", () => {
  const lines = CATALOGUE.flatMap((fact) => {
    const value = readFact(fact, GPU_HOST) ?? readFact(fact, OTHER_HOST);
    assert.notEqual(value, undefined, `no test host has a value of ${fact.name}`);
    return `${fact.name}: ${isList(value) ? tally(value.map(spelledOut)) : value}`;
  });
  assertRecorded("fact", "a GPU server", lines);
});

function fieldsThatFactsRead() {
  const read = new Set<string>();
  const records = [
    GPU_HOST,
    OTHER_HOST,
    host("n1", { limits: {}, gpus: [{}] }),
    host("n2", { network: [], infiniband: null }),
  ];
  for (const record of records) {
    for (const fact of CATALOGUE) readFact(fact, watched(record, read));
  }
  return read;
}

const EXCUSES = Object.values(NOT_COMPARED).flat();

test("every recorded field is in the catalogue, or listed as not comparable", () => {
  const read = fieldsThatFactsRead();
  const unread = fieldsOf(hostSchema).filter((field) => !read.has(field));
  assert.deepEqual(unread.filter((field) => !EXCUSES.some((pattern) => matchesPattern(field, pattern))), []);
});

test("no field that a fact reads is still listed as not comparable", () => {
  const read = fieldsThatFactsRead();
  const listed = fieldsOf(hostSchema).filter((field) => EXCUSES.some((pattern) => matchesPattern(field, pattern)));
  assert.deepEqual(listed.filter((field) => read.has(field)), []);
});

test("a wildcard stands only for a whole section that no fact reads", () => {
  const read = fieldsThatFactsRead();
  const wildcards = EXCUSES.filter((pattern) => pattern.includes("*"));
  assert.deepEqual(wildcards.filter((pattern) => !/^[\w.]+\.\*$/.test(pattern) || read.has(pattern.slice(0, -2))), []);
});

test("nothing is listed as not comparable that is not recorded", () => {
  const fields = fieldsOf(hostSchema);
  assert.deepEqual(EXCUSES.filter((pattern) => !fields.some((field) => matchesPattern(field, pattern))), []);
});

test("each fact is found by its own name", () => {
  assert.deepEqual(CATALOGUE.filter((fact) => factNamed(nameFor(fact, "x")) !== fact), []);
});

test("a fact comes after those that explain it", () => {
  const early = COMPARED_FACTS.filter((fact) =>
    fact.explainedBy?.some((cause) => !CATALOGUE.slice(0, CATALOGUE.indexOf(fact)).includes(cause))
  );
  assert.deepEqual(early, []);
});

test("of a host of which nothing is known, no fact has a value", () => {
  const facts = new FactReader(CATALOGUE).read(blankHost("n1"));
  const values = CATALOGUE.filter((fact) => facts.has(fact)).map((fact) => facts.get(fact));
  assert.deepEqual(values.filter((value) => !isList(value) || value.length > 0), []);
});
