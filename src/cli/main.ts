#!/usr/bin/env -S deno run -A
import { main } from "./program.ts";

// A read that hangs in another thread would keep the process alive.
Deno.exit(await main());
