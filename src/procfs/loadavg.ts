// Format: https://man7.org/linux/man-pages/man5/proc_loadavg.5.html
import { decimal, fields, integer } from "./text.ts";

/** Tasks that were running or in uninterruptible sleep, on average. */
export interface Load {
  /** Over one minute. */
  load_average_1min: number;
  /** Over five minutes. */
  load_average_5min: number;
  /** Over fifteen minutes. */
  load_average_15min: number;
  /** Tasks that can run now. */
  running_processes: number;
  /** All tasks, threads included. */
  total_processes: number;
}

/** The text of /proc/loadavg. */
export function parseLoadavg(text: string): Load {
  const [one, five, fifteen, tasks = ""] = fields(text);
  const [running, total] = tasks.split("/");
  return {
    load_average_1min: decimal(one, "a load average"),
    load_average_5min: decimal(five, "a load average"),
    load_average_15min: decimal(fifteen, "a load average"),
    running_processes: integer(running, "running tasks"),
    total_processes: integer(total, "a count of tasks"),
  };
}
