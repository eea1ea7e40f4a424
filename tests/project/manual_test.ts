// The manual's commands are run on the sample results, and what they print must be what the pages show.
import { AS_ROOT, assert, BIN, inRepository, run, test } from "../support/harness.ts";

async function workplace(dir: string) {
  await run(["cp", "-r", inRepository("examples"), "."], { cwd: dir });
  Deno.symlinkSync(BIN, `${dir}/collector`);
  const env = { ...AS_ROOT, COLUMNS: "80", OMPI_MCA_rmaps_base_oversubscribe: "1" };
  return async (script: string) => (await run(["bash", "-c", script], { cwd: dir, env })).stdout;
}

for (const page of ["README.md", "docs/guide.md", "docs/recipes.md"]) {
  test(`${page} shows what its commands print`, ["jq"], async (dir) => {
    const shell = await workplace(dir), text = Deno.readTextFileSync(inRepository(page));
    const sessions = [...text.matchAll(/```console\n\$ (.*)\n[^]*?```/g)];
    assert.ok(sessions.length > 1);
    let fresh = text;
    for (const [whole, command] of sessions) {
      const output = (await shell(`${command}; [ $? -lt 2 ]`)).trimEnd();
      assert.notEqual(output, "", command);
      fresh = fresh.replace(whole, () => `\`\`\`console\n$ ${command}\n${output}\n\`\`\``);
    }
    if (Deno.env.get("COLLECTOR_REWRITE_GOLDEN")) Deno.writeTextFileSync(inRepository(page), fresh);
    else assert.equal(text, fresh, "run deno task golden");
  });
}

test("the guide's other commands work in their order", ["mpirun"], async (dir) => {
  const shell = await workplace(dir);
  for (const [, script] of Deno.readTextFileSync(inRepository("docs/guide.md")).matchAll(/```sh\n([^]*?)```/g)) {
    await shell(`set -e\n${script}`);
  }
  assert.match(Deno.readTextFileSync(`${dir}/public.html`), /Verdict: invalid/);
});
