// A full specifier, not an import map entry, so that other projects can import mod.ts by path.
// Import this module as a namespace: `import { z }` defeats tree shaking.
export * from "npm:zod@4.6.7";
