import { factTests } from "../../tests/support/facts.ts";

function released(os_release: object) {
  return { system: { os_release } };
}

factTests("os", [
  [
    "its name and version, where it has no pretty name",
    released({ NAME: "Alma", ID: "alma", VERSION_ID: "9" }),
    "Alma 9",
  ],
  ["its id, where it has no name", released({ ID: "alma" }), "alma"],
]);

factTests("os.version", [
  ["its name, where it has no id", released({ NAME: "Alma", VERSION_ID: "9" }), "Alma 9"],
  ["its pretty name, where it has nothing else", released({ PRETTY_NAME: "Alma 9" }), "Alma 9"],
]);

function booted(kernel_command_line: string, hostname = "node7") {
  return { hostname, system: { kernel_command_line } };
}

const OWN_OPTIONS = [
  "console=tty0",
  "rd.lvm.lv=vg/root",
  "systemd.machine_id=x",
  "a=0a1b2c3d-4e5f-",
  `a=${"0f".repeat(16)}`,
  "a=02:00:00:00:00:ff",
  "a=02-00-00-00-00-ff",
  "a=192.168.200.101",
  "a=serial001",
  "a=NODE7",
  "a=node7-ib",
  "a=x,node7.example.org",
];

factTests("kernel.options", [
  ...OWN_OPTIONS.map((
    option,
  ): [string, Record<string, unknown>, string] => [`${option} is one host's`, booted(`ro ${option}`), "ro"]),
  [
    "what only resembles those is kept",
    booted("a=node70 b=1.2.3 c=id12 d=id123x e=grid123 node7 xroot=1"),
    "a=node70 b=1.2.3 c=id12 d=id123x e=grid123 node7 xroot=1",
  ],
  ["they are sorted, once each", booted("b a=1 b"), "a=1 b"],
  ["a quoted value is one option", booted('z="b a" c'), 'c z="b a"'],
  ["a line with none that are shared", booted("root=/dev/sda"), "(default)"],
]);

factTests("module.*.version", [
  ["those that follow another version are left out", {
    system: { kernel_release: "6.1", lustre_version: "2.15" },
    modules: { a: "6.1", b: "2.15", c: "1" },
  }, ["c=1"]],
]);

for (const key of ["virtual_machine", "container"]) {
  factTests(`system.${key}`, [
    ["as recorded", { system: { [key]: "x" } }, "x"],
    ["unknown in a file that does not have it", { system: { [key]: undefined } }, undefined],
  ]);
}
