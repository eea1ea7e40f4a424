import { printable } from "../util/text.ts";

/** HTML or XML that is known to be safe. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | null | undefined | Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join("");
  if (content === false || content === null || content === undefined) return "";
  return printable(String(content)).toWellFormed().replace(/[\ufffe\uffff]/g, "\ufffd")
    .replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** The product's own sentences, in which backticks mark a command. */
export function prose(text: string | false | undefined): Markup {
  const parts = (text || "").split(/`([^`]+)`/);
  return markup`${parts.map((part, index) => index % 2 === 1 ? markup`<code>${part}</code>` : part)}`;
}

/** A template in which every value is escaped, unless it is markup itself. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((text, part, index) => text + render(values[index - 1]) + part));
}
