import { chromium, type Page } from "npm:playwright-core@1.66.0";
import { findProgram } from "../../src/host/children.ts";
import { cluster, host, hosts, runFiles } from "../support/clusters.ts";
import { assert, collector, inRepository, join, test, writeTree } from "../support/harness.ts";
import { GIB } from "../support/machine_tree.ts";
import { metadata, timeSeries } from "../support/mlperf.ts";
import { roundOfRuns } from "../support/mlperf_runs.ts";

/** Opens the report of some files, and asserts afterwards that the page had no error and asked for nothing. */
async function inReport(dir: string, files: Record<string, unknown>, look: (page: Page) => Promise<void>) {
  await collector(writeTree(dir, files), "report");
  await using browser = await chromium.launch({
    executablePath: findProgram("chromium"),
    args: ["--host-resolver-rules=MAP * ~NOTFOUND"],
  });
  const page = await browser.newPage({ offline: true }),
    url = `file://${join(dir, "report.html")}`,
    faults: string[] = [];
  page.on("console", (message) => faults.push(message.text())).on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  await page.goto(url);
  await look(page);
  assert.deepEqual(faults, []);
}

function listed(page: Page) {
  return page.locator("#hosts > tbody > tr > td > button").allTextContents();
}

test(
  "a mixed cluster: the odd values are picked out, and the table sorts, filters and opens by keyboard",
  ["chromium"],
  async (dir) => {
    const members = hosts(
      12,
      (number) => number === 7 ? { memory: { total: 8 * GIB } } : number === 10 && { cpu: { governor: "powersave" } },
    );
    await inReport(dir, { "cluster_info.json": cluster(members) }, async (page) => {
      assert.match(await page.locator("header").innerText(), /Verdict: open.*MIXED n\[7,10\] differ/s);
      assert.deepEqual(await page.locator("#groups mark").allTextContents(), ["8.0 GiB", "powersave"]);
      await page.getByRole("button", { name: "Memory" }).press("Enter");
      assert.deepEqual((await listed(page)).slice(0, 3), ["n7", "n1", "n2"]);
      for (const _ of [1, 2]) await page.getByRole("button", { name: "Host" }).click();
      assert.deepEqual((await listed(page)).slice(0, 4), ["n12", "n11", "n10", "n9"]);
      await page.getByLabel("Filter").fill("HOST-settings");
      assert.deepEqual(await listed(page), ["n10"]);
      await page.getByRole("button", { name: "n10" }).press("Space");
      assert.match(await page.locator(".details").innerText(), /powersave.*nvme0n1.*vm\.swappiness/s);
      const backgrounds = [];
      for (const media of [{ colorScheme: "light" }, { colorScheme: "dark" }, { media: "print" }] as const) {
        await page.emulateMedia(media);
        backgrounds.push(await page.evaluate("getComputedStyle(document.body).backgroundColor"));
      }
      assert.ok(backgrounds[0] !== backgrounds[1] && backgrounds[0] === backgrounds[2]);
      await page.pdf();
      assert.match(await page.locator("main").innerText(), /1 of 12 shown.*Not checked.*dataset-size/s);
    });
  },
);

test("markup in names, options and commands stays text", ["chromium"], async (dir) => {
  const evil = `</script><!--<img src=x onerror="console.log(1)">'&amp;`, files = runFiles(1, 3, () => 4096);
  const odd = host(evil, {
    cpu: { model: evil },
    mounts: [{ mount_point: "/", device: evil, fs_type: "xfs", options: evil }],
  });
  files["before_cluster_info.json"] = cluster([host("n1"), odd]);
  files["run.json"].command = [evil];
  files["samples.jsonl"] = files["samples.jsonl"].replaceAll('"n1"', JSON.stringify(evil));
  await inReport(dir, files, async (page) => {
    await page.getByRole("button", { name: evil }).click();
    for (const place of ["#hosts", ".details", "#heat"]) {
      assert.ok((await page.locator(place).innerText()).includes(evil), place);
    }
    assert.equal(await page.locator("img").count(), 0);
  });
});

test("a run: the audit, charts with values, and a heat map with a straggler and a gap", ["chromium"], async (dir) => {
  const files = runFiles(
    40,
    60,
    (number, second) => number === 5 && second <= 10 ? null : number === 17 ? 2 ** 27 : 2 ** 30,
    4000 * GIB,
  );
  await inReport(dir, files, async (page) => {
    assert.match(await page.locator(".audit").first().innerText(), /CACHE.*expected\s+3\.9 TiB.*observed\s+2\.3 TiB/s);
    await page.locator(".chart .u-over").first().hover();
    assert.match(await page.locator(".u-legend").first().innerText(), /read\s*39\.1 GiB\/s/);
    assert.match(await page.locator("#heat").innerText(), /^n17 .*\nn5 /);
    await page.locator("#heat canvas").first().press("ArrowDown");
    assert.equal(await page.locator("#readout").innerText(), "n5 at 0 s: no sample");
    assert.equal(await page.getByText("Hosts reporting").count(), 1);
  });
});

test("MLPerf Storage's time series is drawn, with a failed sample as a gap", ["chromium"], async (dir) => {
  await inReport(dir, { "t_metadata.json": metadata(), "t_timeseries.json": timeSeries() }, async (page) => {
    const { charts } = JSON.parse(await page.locator("#data").textContent() ?? "");
    assert.deepEqual(charts[0].series[0], { label: "received", values: [1e8, null, null, 1e8, 1e8] });
    await page.locator(".chart").first().press("ArrowRight");
    assert.match(await page.locator(".u-legend").first().innerText(), /95\.4 MiB\/s/);
  });
});

test("1,000 hosts stay under 10 MB, and the table still works", ["chromium"], async (dir) => {
  // A longer run gives no larger page: 600 samples already fill the heat map.
  await inReport(dir, runFiles(1000, 600, (number, second) => (number * second) % 999 * 4096), async (page) => {
    assert.ok(Deno.statSync(join(dir, "report.html")).size < 10e6);
    await page.getByLabel("Filter").fill("n1000");
    assert.deepEqual(await listed(page), ["n1000"]);
  });
});

test("a round: its runs sort by their dataset's size, filter by submitter, and open", ["chromium"], async (dir) => {
  await inReport(dir, roundOfRuns(), async (page) => {
    assert.match(await page.locator("header").innerText(), /30 invalid, 115 open, 515 closed.*In 115 runs/s);
    for (const _ of [1, 2]) await page.getByRole("button", { name: "Data/memory" }).click();
    assert.match(await page.locator("#hosts > tbody > tr").last().innerText(), /invalid.*0\.6\d/s);
    await page.getByLabel("Filter").fill("submitter2 invalid");
    assert.equal((await listed(page)).length, 10);
    await page.getByRole("button", { name: "unet3d-0/run20" }).click();
    assert.match(await page.locator(".details").innerText(), /needs 53,688/);
  });
});

test("on a phone, rows are short and what differs is in sight", ["chromium"], async (dir) => {
  await inReport(
    dir,
    { "cluster_info.json": Deno.readFileSync(inRepository("fixtures/v1/cluster_info.json")) },
    async (page) => {
      await page.setViewportSize({ width: 390, height: 800 });
      for (const row of await page.locator("#hosts tbody tr, #groups tr:has(td)").all()) {
        assert.ok((await row.boundingBox())!.height < 70);
      }
      const marks = await page.locator("#hosts mark, #groups mark").all();
      assert.ok(marks.length > 0);
      for (const mark of marks) {
        const { x, width } = (await mark.boundingBox())!;
        assert.ok(x + width <= 390);
      }
    },
  );
});
