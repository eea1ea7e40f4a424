import type { Activity } from "../activity/types.ts";
import type { Examination } from "../examine/examination.ts";
import { hasMeasuredCache, tellingBottlenecks, usedDirections } from "../examine/run_figures.ts";
import type { Finding } from "../model/records.generated.ts";
import { joinWords } from "../util/text.ts";
import { indented, paint, type Screen } from "./terminal.ts";

const MOST_SHOWN = 4;

export const BOTTLENECKS_TITLE = "What held the run back";

export interface Note {
  message: string;
  remedy?: string;
}

/** The hosts and the servers that kept the others waiting. They are told with the bottlenecks. */
export function stragglersOf(examination: Examination): Finding[] {
  const found = hasMeasuredCache(examination) ? [] : examination.verification.findings;
  const stragglers = found.filter(({ rule, validation }) => rule === "straggler" && validation === "closed");
  return Array.from(Map.groupBy(stragglers, ({ group }) => group).values(), ([first]) => first);
}

function cutShort(notes: Note[], most: number): Note[] {
  if (notes.length <= most) return notes;
  return [...notes.slice(0, most), { message: `And ${notes.length - most} more, which \`diff --json\` lists` }];
}

/** The few that matter. There are none for a run that measured the cache. */
export function bottleneckNotes(examination: Examination, most = MOST_SHOWN): Note[] {
  const stragglers = stragglersOf(examination).map(({ message }) => ({ message }));
  const notes = [...stragglers, ...tellingBottlenecks(examination)];
  const hasReachedStorage = usedDirections(examination).some((direction) =>
    examination.audit?.[direction].verdict === "storage"
  );
  const hasNothingToSay = hasMeasuredCache(examination) || !hasReachedStorage;
  if (notes.length > 0 || hasNothingToSay || !examination.activity) return cutShort(notes, most);
  if (examination.cluster.header.servers) {
    const remedy = "The place to look is the benchmark's own concurrency, the switches, or the storage's software.";
    return [{ message: "Neither the clients nor the servers show a limit", remedy }];
  }
  return [{
    message: "The clients show no limit",
    remedy: "The place to look is the storage, which --servers can watch, or the benchmark's own concurrency.",
  }];
}

function noteLines(screen: Screen, title: string, notes: Note[]): string[] {
  const lines = notes.flatMap(({ message, remedy }) => indented(screen, joinWords(`${message}.`, remedy)));
  return lines.length > 0 ? [paint(screen, "bold", title), ...lines] : [];
}

export function bottleneckLines(screen: Screen, examination: Examination, most?: number): string[] {
  return noteLines(screen, BOTTLENECKS_TITLE, bottleneckNotes(examination, most));
}

/** Between two plain snapshots, nothing says that a benchmark ran. */
export function strainLines(screen: Screen, { bottlenecks }: Activity): string[] {
  return noteLines(screen, "What was under strain", cutShort(bottlenecks, MOST_SHOWN));
}
