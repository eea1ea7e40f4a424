import { shorten } from "../util/text.ts";

const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])|(?:true|false|null|NaN|-?Infinity)\b/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/** Where and why `text` is not one JSON value. The engine's own message often lacks the place. */
export function findSyntaxFault(text: string): { index: number; cause: string } {
  let index = 0;
  let cause = "";
  function expect(what: string): false {
    const found = /^(?:\w+|.)/s.exec(text.slice(index, index + 30))?.[0];
    cause = `expected ${what}, found ${found ? JSON.stringify(shorten(found, 20)) : "the end"}`;
    return false;
  }
  function take(character: string): boolean {
    while (index < text.length && " \t\r\n".includes(text[index])) index++;
    return text[index] === character && ++index > 0;
  }
  function match(pattern: RegExp): boolean {
    pattern.lastIndex = index;
    return pattern.test(text) && (index = pattern.lastIndex) > 0;
  }
  function restOfString(): boolean {
    while (text[index] !== '"') {
      if (!(text[index] >= " ")) return expect("a closing quote");
      if (text[index] !== "\\") index++;
      else if (!match(ESCAPE)) return expect("a valid escape (a backslash is written \\\\)");
    }
    return ++index > 0;
  }
  function member(): boolean {
    if (!take('"')) return expect("a key in double quotes");
    return restOfString() && (take(":") || expect('":"')) && value();
  }
  function items(item: () => boolean, close: string): boolean {
    if (take(close)) return true;
    do if (!item()) return false; while (take(","));
    return take(close) || expect(`"," or "${close}"`);
  }
  function value(): boolean {
    if (take("{")) return items(member, "}");
    if (take("[")) return items(value, "]");
    return take('"') ? restOfString() : match(SCALAR) || expect("a value");
  }
  if (value()) expect("the end of the value");
  return { index, cause };
}
