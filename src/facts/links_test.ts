import { factTests } from "../../tests/support/facts.ts";

function links(...each: [name: string, rest?: object][]) {
  return {
    network: each.map(([interface_name, rest]) => ({ interface_name, kind: "physical", state: "up", ...rest })),
  };
}

function ports(...each: object[]) {
  return { infiniband: each.map((rest, at) => ({ device: `mlx5_${at}`, port: 1, state: "active", ...rest })) };
}

factTests("links.up", [
  [
    "an interface that never says is up",
    links(["eth0"], ["eth1", { state: "unknown" }], ["eth2", { state: "down" }]),
    2,
  ],
  ["one without a state does not hide the others", links(["eth0"], ["eth1", { state: null }]), 1],
  ["virtual functions are not counted", links(["eth0"], ["eth1", { is_virtual_function: true }]), 1],
  [
    "nor is a management controller's interface",
    links(["usb0", { driver: "cdc_ether" }], ["usb1", { driver: "rndis_host" }], ["eth0", { driver: "not_cdc_" }]),
    1,
  ],
  ["nor what is loopback or a bridge", links(["a", { kind: "loopback" }], ["b", { kind: "bridge" }]), 0],
  [
    "nor what is named so, where sysfs does not say",
    links(...["lo", "veth1", "docker0"].map((name) => [name, { kind: null }] as never)),
    0,
  ],
  [
    "nor a pod's, whatever it is called",
    links(["eth0"], ["eni1a2b", { kind: "virtual" }], ["azv1", { kind: "virtual" }]),
    1,
  ],
  ["a card is one, whatever it is called", links(["tap0"]), 1],
  ["but a card with a bridge's name is", links(["br0"]), 1],
  ["and so is a container's own interface", links(["eth0", { kind: "virtual" }]), 1],
  ["MLPerf Storage's count where no state was recorded", {
    ...links(["eth0", { state: null }]),
    system: { active_ethernet_ports: 3 },
  }, 3],
]);

factTests("link.*.state", [
  [
    "up or down, where that is known",
    {
      ...links(["a", { state: "unknown" }], ["b", { state: "dormant" }], ["c", { state: null }]),
      ...ports({ state: "init" }, { state: null }),
    },
    ["b=down", "mlx5_0/1=down"],
  ],
]);

factTests("link.*.speed_mbps", [
  [
    "a port that is down has none",
    links(["a", { speed_mbps: 1 }], ["b", { speed_mbps: 2, state: "down" }], ["c", {
      speed_mbps: 3,
      state: "lowerlayerdown",
    }]),
    ["a=1"],
  ],
]);

factTests("link.*.ipoib_mode", [["by interface", links(["ib0", { ipoib_mode: "datagram" }]), ["ib0=datagram"]]]);
factTests("rdma.ports_up", [["only active ports", ports({}, { state: "down" }), 1]]);
factTests("links.slowest_mbps", [["MLPerf Storage's figure", { system: { slowest_link_mbps: 10 } }, 10]]);

factTests("links.summary", [
  [
    "a card with an RDMA port is one RoCE port",
    {
      ...links(["eth0", { speed_mbps: 100_000 }], ["eth1"], ["eth2", { state: null }]),
      ...ports({ link_layer: "Ethernet", interface_name: "eth0" }, {}),
    },
    ["RDMA", "100 Gbit/s RoCE", "Ethernet"],
  ],
]);
