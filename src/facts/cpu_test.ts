import { factTests } from "../../tests/support/facts.ts";

factTests("cpu.max_frequency_mhz", [["as recorded", { cpu: { max_frequency_mhz: 3700 } }, 3700]]);
factTests("cpu.num_cores", [["a count of 0 was not measured", { cpu: { num_cores: 0 } }, undefined]]);
factTests("cpu.governor", [["an empty one was not measured", { cpu: { governor: "" } }, undefined]]);
