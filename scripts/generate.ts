// Writes what derives from the schemas and the catalogues: the record types, the JSON Schemas and the reference pages.
import { annotations } from "../src/model/schema/fields.ts";
import { notChecked, rulesFile } from "../src/model/schema/rules.ts";
import { checksSource } from "./generate_checks.ts";
import { clientsPage, factsPage, rulesPage } from "./reference_pages.ts";
import { capture, inRepository } from "./shell.ts";
import * as files from "../src/model/schema/files.ts";
import * as z from "../src/model/zod.ts";

interface Node {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: Node[];
  items?: Node;
  properties?: Record<string, Node>;
  additionalProperties?: Node | boolean;
  required?: string[];
  description?: string;
  $defs?: Record<string, Node>;
}

const PUBLISHED: Record<string, z.ZodType> = {
  cluster: files.cluster,
  rank: files.rankFile,
  run: files.runFile,
  sample: files.sample,
  rules: rulesFile,
};

const metadata = z.registry<{ id?: string; description: string }>();
for (const [schema, annotation] of annotations) metadata.add(schema, annotation);

function jsonSchema(schema: z.ZodType): Node {
  return z.toJSONSchema(schema, {
    metadata,
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }): void {
      const { def } = zodSchema._zod;
      if (def.type === "custom") Object.assign(jsonSchema, { type: "integer", minimum: 0, maximum: 2 ** 64 });
      // Later releases may add keys without a new format version.
      if (def.type === "object" && !def.catchall) delete jsonSchema.additionalProperties;
    },
  }) as Node;
}

function typeOf(node: Node): string {
  if (node.$ref) return node.$ref.replace("#/$defs/", "");
  if (node.anyOf) return node.anyOf.map(typeOf).join(" | ");
  if (Array.isArray(node.type)) return node.type.map((type) => typeOf({ ...node, type })).join(" | ");
  if (node.enum || "const" in node) return (node.enum ?? [node.const]).map((item) => JSON.stringify(item)).join(" | ");
  if (node.items) return `${typeOf(node.items)}[]`;
  if (node.type === "object") return `Record<string, ${typeOf(node.additionalProperties as Node)}>`;
  return node.type === "integer" ? "number" : String(node.type);
}

function fieldsOf(node: Node, definitions: Record<string, Node>): { key: string; type: string; text: string }[] {
  return Object.entries(node.properties ?? {}).map(([key, field]) => ({
    key: node.required?.includes(key) ? key : `${key}?`,
    type: typeOf(field),
    text: field.description ?? definitions[typeOf(field)].description ?? "",
  }));
}

function typesSource(definitions: Record<string, Node>): string {
  const declarations = Object.entries(definitions).map(([name, node]) => {
    const fields = fieldsOf(node, definitions).map(({ key, type, text }) => `/** ${text} */\n${key}: ${type};`);
    const body = node.properties
      ? `interface ${name} {\n${fields.join("\n")}\n}`
      : `type ${name} = ${name === "Counter" ? "number | bigint" : typeOf(node)};`;
    return `/** ${node.description} */\nexport ${body}\n`;
  });
  return `// Generated from schema/ by \`deno task generate\`. Do not edit.\n\n${declarations.join("\n")}`;
}

function fieldsPage(definitions: Record<string, Node>): string {
  function cell(type: string): string {
    return type.replace(" | null", "").replaceAll("|", "or")
      .replace(/Record<string, (.*)>/, "map of $1").replace(/(\w+)\[\]/, "list of $1")
      .replace(/\b[A-Z]\w+/g, (name) => `[${name}](#${name.toLowerCase()})`);
  }
  const sections = Object.entries(definitions).filter(([name]) => name !== "ClusterHeader").map(([name, node]) => {
    const rows = fieldsOf(node, definitions).map(({ key, type, text }) => `| \`${key}\` | ${cell(type)} | ${text} |`);
    const body = node.properties
      ? ["| key | type | source and unit |", "| --- | --- | --- |", ...rows].join("\n")
      : `Values: ${cell(typeOf(node))}.`;
    return `## ${name}\n\n${node.description}\n\n${body}\n`;
  });
  return "# Fields\n\nGenerated from the schemas by `deno task generate`. A key marked `?` may be absent. A value " +
    "that was not measured is null or absent, never 0; a host's `errors` and `unavailable` say why. " +
    `[Files](files.md) describes the files as a whole.\n\n${sections.join("\n")}`;
}

/** A second pass can still join lines that the first one broke. */
async function format(text: string, extension: string): Promise<string> {
  const command = [Deno.execPath(), "fmt", "--ext", extension, "-"];
  return await capture(command, await capture(command, text));
}

/** Each generated file's content, by its path in the repository. */
export async function generatedFiles(): Promise<Record<string, string>> {
  const roots = z.object({ ...PUBLISHED, header: files.clusterHeader, notChecked });
  const definitions = jsonSchema(roots).$defs ?? {};
  const ordered = { Cluster: definitions.Cluster, Host: definitions.Host, ...definitions };
  const generated: Record<string, string> = {
    "src/model/records.generated.ts": await format(typesSource(ordered), "ts"),
    "src/model/checks.generated.ts": await format(checksSource(), "ts"),
    "docs/rules.md": await format(rulesPage(), "md"),
    "docs/clients.md": await format(clientsPage(), "md"),
    "docs/facts.md": await format(factsPage(), "md"),
    "docs/fields.md": await format(fieldsPage(ordered), "md"),
  };
  for (const [name, schema] of Object.entries(PUBLISHED)) {
    generated[`docs/schema/${name}.schema.json`] = `${JSON.stringify(jsonSchema(schema), null, 2)}\n`;
  }
  return generated;
}

if (import.meta.main) {
  await Deno.mkdir(inRepository("docs/schema"), { recursive: true });
  for (const [path, content] of Object.entries(await generatedFiles())) {
    await Deno.writeTextFile(inRepository(path), content);
  }
}
