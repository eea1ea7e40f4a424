// Links that keep going down, or that count far more errors than their peers.
import type { HostDigest } from "../facts/host_digest.ts";
import type { LinkTrouble } from "../facts/link_troubles.ts";
import { besideHosts, valuesByHost } from "../facts/majority.ts";
import { extremes, median } from "../util/collections.ts";
import { listSome, matchesPattern } from "../util/text.ts";
import { formatDuration } from "../util/units.ts";
import { type Findings, namesOf } from "./findings.ts";

const HOUR = 3600;
const DAY = 24 * HOUR;

interface Symptom {
  key: "downs" | "errors";
  parameter: string;
  title: string;
  unit: string;
  /** What a healthy link may count as it is brought up, and then in each second. */
  atBoot: number;
  perSecond: number;
  /** What the peers have too is the switch's doing or the card's nature, unless a link has so many times more. */
  timesPeers: number;
}

const SYMPTOMS: Symptom[] = [{
  key: "downs",
  parameter: "link.downs",
  title: "A link keeps going down",
  unit: "times",
  // Booting and configuring a link take it down a few times, and so does a switch's monthly maintenance.
  atBoot: 5,
  perSecond: 1 / (30 * DAY),
  timesPeers: 4,
}, {
  key: "errors",
  parameter: "link.errors",
  title: "A link counts far more errors than its peers",
  unit: "errors",
  // Training a link makes errors, and a bit error rate within the standards leaves a few more.
  atBoot: 100,
  perSecond: 1 / HOUR,
  timesPeers: 20,
}];

export function checkLinkHealth(hosts: readonly HostDigest[], ignored: readonly string[], findings: Findings): void {
  const named = new Set<string>();
  const timed = hosts.filter(({ uptimeSeconds }) => uptimeSeconds);
  for (const symptom of SYMPTOMS) {
    const { key, parameter, title } = symptom;
    if (ignored.some((pattern) => matchesPattern(parameter, pattern))) continue;
    // One error is added, so that a peer which has only just booted does not set a rate of nothing.
    const rates = timed.map((host) =>
      ((extremes(host.linkTroubles.map((link) => link[key])).max ?? 0) + Number(key === "errors")) /
      (host.uptimeSeconds ?? 1)
    );
    // Of two hosts the better stands for the peers. A lone host has none, so only its links' going down can tell.
    const ofPeers = rates.length > 2 ? median(rates) : Math.min(...rates);
    if (timed.length < 2 && key === "errors") continue;
    const faulty = timed.filter(({ hostname }) => !named.has(hostname)).flatMap((host) => {
      const value = describeFaults(host.linkTroubles, host.uptimeSeconds ?? 1, timed.length > 1 ? ofPeers : 0, symptom);
      return value ? { hostname: host.hostname, value } : [];
    });
    if (faulty.length === 0) continue;
    for (const { hostname } of faulty) named.add(hostname);
    findings.report("device-health", {
      message: `${title}: ${besideHosts(faulty)}`,
      hosts: namesOf(faulty),
      parameter,
      actual: valuesByHost(faulty),
      remedy: "Reseat or replace the cable and its transceivers, and look at the switch port's counters.",
    });
  }
}

function describeFaults(links: readonly LinkTrouble[], uptime: number, ofPeers: number, symptom: Symptom): string {
  const { key, unit, atBoot, perSecond, timesPeers } = symptom;
  const allowed = Math.max(atBoot + perSecond * uptime, ofPeers * timesPeers * uptime);
  const faults = links.filter((link) => link[key] > allowed).map((link) => `${link.name}, ${link[key]} ${unit}`);
  return faults.length > 0 ? `${listSome(faults, 3, " and ")} in ${formatDuration(uptime)}` : "";
}
