// Runs the main job with the built executable: under mpirun where there is one, else on this host alone.
import { findProgram } from "../src/host/children.ts";
import { runVisibly } from "./shell.ts";

// Open MPI 4 and 5 otherwise refuse root, and more ranks than cores.
Deno.env.set("OMPI_ALLOW_RUN_AS_ROOT", "1");
Deno.env.set("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
Deno.env.set("OMPI_MCA_rmaps_base_oversubscribe", "1");
Deno.env.set("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe");
const command = [...findProgram("mpirun") ? ["mpirun", "-np", "4"] : [], "dist/collector", ...Deno.args];
console.error(`$ ${command.join(" ")}`);
Deno.exit(await runVisibly(command));
