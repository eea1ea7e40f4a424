import * as fc from "npm:fast-check@5.0.1";

export { fc };

fc.configureGlobal({ seed: 20300102, numRuns: 200 });

const JUNK = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.constantFrom(
    "",
    "\0",
    "\n",
    "-1",
    "1e999",
    "9".repeat(25),
    "9".repeat(15),
    "18446744073709551615",
    "__proto__",
    ":",
    " - ",
  ),
);

/** A real file with a piece replaced gets deeper into a parser than noise does. */
export function damaged(text: fc.Arbitrary<string>) {
  return fc.tuple(text, fc.nat(400), fc.nat(12), JUNK).map(([whole, at, cut, junk]) =>
    whole.slice(0, at % (whole.length + 1)) + junk + whole.slice(at % (whole.length + 1) + cut)
  );
}
