import { assert, test } from "../../tests/support/harness.ts";
import { hostfileLists, parseHostLists } from "./host_list.ts";

function hostsIn(content: string) {
  return parseHostLists(hostfileLists(content, "hosts.csv")).map(({ name }) => name).join(" ");
}

const FILES: [what: string, content: string, hosts: string][] = [
  ["the hosts in the first column", "Hostname,Rack\r\nnode01,r1\r\nnode02,r1\r\n", "node01 node02"],
  ["in another, with semicolons and quotes", '"Rack";"Host name"\n"r1";"node01"\n', "node01"],
  ["under a title, with tabs", "Our cluster\t\n\nRack\tNode\nr1\tnode01\n", "node01"],
  ["a name before an address", "IP,Hostname\n192.0.2.1,node01\n", "node01"],
  ["one column with its heading", "Hostname\nnode01\n", "node01"],
  ["after an empty column", ",Hostname\n,node01\n", "node01"],
  ["headings and no hosts", "Hostname,Rack\n", ""],
  ["a host that is called server", "server\nclient1\n", "server client1"],
  ["lists with commas", "node01,node02\nnode03,node04\n", "node01 node02 node03 node04"],
  ["hosts without numbers", "alpha,beta\ngamma,delta\n", "alpha beta gamma delta"],
];

for (const [what, content, hosts] of FILES) test(`a host file: ${what}`, () => assert.equal(hostsIn(content), hosts));

test("a table whose column of hosts is not known is refused", () => {
  assert.throws(() => hostsIn("Rechner,Schrank\nnode01,r1\n"), /hosts.csv, line 1: .*"Hostname"/);
});
