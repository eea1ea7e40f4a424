import { type Command, type Commands, type Flag, HELP } from "./flags.ts";

export interface ListedCommand extends Command {
  name: string;
  summary: string;
}

/** The commands that users type, each with all its flags. */
export async function listedCommands(commands: Commands): Promise<ListedCommand[]> {
  const listed: ListedCommand[] = [];
  for (const [name, { summary, load }] of Object.entries(commands)) {
    if (!summary) continue;
    const { command } = await load();
    listed.push({ ...command, name, summary, flags: [...command.flags, HELP] });
  }
  return listed;
}

export function spellingsOf({ name, aliases = [] }: Flag): string[] {
  return [`--${name}`, ...aliases];
}
