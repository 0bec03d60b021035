// The playground, as people use it.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { deflateSync } from "node:zlib";
import { deduce, launch, path, read } from "./support.js";

let site;
const folder = mkdtempSync(join(tmpdir(), "deduce-"));
before(async () => (site = await launch()));
after(() => Promise.all([site.close(), rmSync(folder, { recursive: true })]));

/** A test with a page of its own, which must throw nothing and fetch nothing from elsewhere. */
function using(name, use, options, link) {
  test(name, async () => {
    const { page, faults } = await site.open(options, link);
    await settled(page);
    await use(page);
    assert.deepEqual(faults, []);
    await page.context().close();
  });
}

const settled = (page) => page.waitForSelector('#messages[aria-busy="false"]', { state: "attached" });
const shows = (page, selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const tree = (page) => page.frameLocator("#result iframe");
const linkTo = (game) => `#v1.${deflateSync(JSON.stringify({ settings: [], files: [], options: {}, ...game })).toString("base64url")}`;

async function pick(page, name) {
  await page.selectOption("#examples", name);
  await shows(page, "#file-name", name);
  await settled(page);
}

async function write(page, text) {
  await page.locator(".cm-content").fill(text);
  await settled(page);
}

async function drop(page, name, contents) {
  const make = ([name, bytes]) => {
    const data = new DataTransfer();
    data.items.add(new File([new Uint8Array(bytes)], name));
    return data;
  };
  const dataTransfer = await page.evaluateHandle(make, [name, [...Buffer.from(contents)]]);
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  await shows(page, "#file-name", name);
  await settled(page);
}

async function save(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  await download.saveAs(join(folder, download.suggestedFilename()));
  return join(folder, download.suggestedFilename());
}

using("a solve gives the page, and files that the program verifies", async (page) => {
  await page.getByLabel("colors").fill("4");
  await shows(page, "#checked", "Codes: 256");
  await press(page, "Solve");
  await shows(page, "#verdict", "optimal-average, proved optimal");
  await shows(tree(page), "#figures", "905");
  await tree(page).getByRole("button", { name: "0 black, 1 white" }).click();
  await shows(tree(page), "#step", "Move 2");
  const certificate = await save(page, "Certificate .cert");
  for (const name of ["JSON .json", "Binary .bin"]) {
    const file = await save(page, name);
    assert.equal(deduce("verify", "mastermind", "-D", "colors=4", file, "--certificate", certificate).optimal, true);
  }
  const starts = { "Page .html": "<!doctype", "Key .md": "# Mastermind", "Picture .svg": "<svg", "Text .txt": "Mastermind", "Graphviz .dot": "digraph" };
  for (const [name, start] of Object.entries(starts)) assert.ok(readFileSync(await save(page, name), "utf8").slice(0, 200).includes(start), name);
  await page.getByLabel("colors").fill("5");
  await page.locator("#outdated").waitFor();
});

using("every example is offered, and loads without a doubt", async (page) => {
  const offered = await page.locator("#examples optgroup option").evaluateAll((all) => all.map((one) => one.value));
  const files = ["games", "games/examples"].flatMap((folder) => readdirSync(path(folder))).filter((name) => /\.(deduce|csv)$/.test(name));
  assert.deepEqual(offered.toSorted(), [...files, "rules.deduce", "table.csv"].sort());
  for (const name of files) {
    await pick(page, name);
    assert.equal(await page.locator("#messages .notice").count(), 0, name);
  }
  await pick(page, "twelve-coins.deduce");
  await press(page, "Solve");
  assert.match(readFileSync(await save(page, "Plan .csv"), "utf8"), /weigh/);
});

using("an error is marked at its place, and parameters become fields", async (page) => {
  const rules = (name) => `# 🦊\nparam most = 7\nparam kind: {"a", "b"} = "b"\nparam hard = false\nsecret n: 1..most\nexperiment ask(limit: 1..most) { answer above = n > ${name} }`;
  await write(page, rules("limt"));
  await shows(page, "#notices", "Did you mean limit?");
  assert.equal(await page.locator(".cm-lintRange-error").textContent(), "limt");
  assert.ok((await page.locator(".tok-keyword").allTextContents()).includes("experiment"));
  await press(page, "Go to line 6");
  await page.keyboard.type("limit");
  await shows(page, "#checked", "Codes: 7");
  const values = await page.locator("#fields [name]").evaluateAll((all) => all.map((one) => [one.name, one.type, one.value]));
  assert.deepEqual(values, [["most", "number", "7"], ["kind", "select-one", "b"], ["hard", "select-one", "false"]]);
  await page.getByLabel("most", { exact: true }).fill("3");
  await shows(page, "#checked", "Codes: 3");
  await write(page, 'secret n: 1..3\nexperiment ask { outcome "low" when n < 2 }');
  await shows(page, "#checked", "the rules are ill-formed");
});

using("a remedy for one column gets a field of its own", async (page) => {
  await drop(page, "parts.csv", "part,thread,finish\nA,1/2,tin/zinc\nB,3/8,tin\nC,?,steel\n");
  await press(page, "Set either.finish = /");
  await shows(page, "td.open", "tin or zinc");
  await page.getByLabel("either.finish").fill("");
  await shows(page, "#grid", "tin/zinc");
});

using("a dropped table is shown as it was read, and its warnings mend it", async (page) => {
  await drop(page, "beetles.csv", "beetle;length;spots\r\nA;10.1;yes\r\nB;10.2;no\r\nC;25;?\r\nD;26.5;no\r\n");
  await shows(page, "#read-as", "semicolons: 4 items and 2 tests");
  await press(page, "Set any = ?");
  await shows(page, "td.open", "yes or no");
  await press(page, "Set thresholds = length");
  await shows(page, "#grid thead", "length <= 10.2");
  await settled(page);
  assert.equal(await page.locator("#notices .notice").count(), 0);
  assert.equal(await page.getByLabel("thresholds").inputValue(), "length");
  await press(page, "Solve");
  await shows(page, "#verdict", "proved optimal");
  await drop(page, "notes.pdf", "%PDF-1.7\n\0\0\0\xff");
  await shows(page, "#notices", "PDF");
  await page.goBack();
  await shows(page, "#grid thead", "length <= 10.2");
});

using("pasted cells are a table, and one that is unsolvable can be learnt", async (page) => {
  await page.getByLabel("pegs").fill("3");
  await write(page, "pet\tsound\ncat\tmew\nkitten\tmew\ndog\twoof");
  await shows(page, "#file-name", "table.csv");
  await press(page, "Learn all that can be learnt");
  await press(page, "Solve");
  await shows(page, "#verdict", "Worst 1");
});

using("a workbook is read, and fits a link", async (page) => {
  await page.setInputFiles("#picker", path("tests/cases/tables/pets.xlsx"));
  await shows(page, "#read-as", "of a workbook: 3 items");
  await press(page, "Share");
  await page.locator("#link").waitFor();
  await page.reload();
  await shows(page, "#read-as", "of a workbook: 3 items");
});

using("Wordle takes a list of one's own", async (page) => {
  await pick(page, "wordle.deduce");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.locator("[name=answers]").click()]);
  await chooser.setFiles({ name: "mine.txt", mimeType: "text/plain", buffer: Buffer.from("cat\ncot\ndog\n") });
  await shows(page, "#checked", "Codes: 3");
  await page.getByRole("tab", { name: "Move by move" }).click();
  await press(page, "New play");
  await shows(page, "#position", "cat, cot, dog");
});

using("the bounds close in, and Stop keeps the best tree", async (page) => {
  await page.getByLabel("pegs").fill("5");
  await page.getByLabel("colors").fill("7");
  await press(page, "Solve");
  const bound = async (id) => Number(await page.locator(`#${id} b`).textContent());
  const first = await bound("upper");
  await page.waitForFunction((first) => Number(document.querySelector("#upper b").textContent) < first, first);
  const [lower, upper] = [await bound("lower"), await bound("upper")];
  await press(page, "Stop");
  await shows(page, "#verdict", "not proved: stopped by you");
  await shows(page, "#verdict pre", "deduce solve mastermind.deduce -D pegs=5 -D colors=7");
  const { total } = deduce("verify", "mastermind", "-D", "pegs=5", "-D", "colors=7", await save(page, "Binary .bin"));
  assert.ok(lower <= 85645 && 85645 <= total && total <= upper, `${lower} ${total} ${upper}`);
});

using("Stop keeps the best plan", async (page) => {
  await page.selectOption("#option-strategy", "optimal-static");
  await page.getByLabel("colors").fill("8");
  await press(page, "Solve");
  await page.locator("#upper b").waitFor();
  await press(page, "Stop");
  await shows(page, "#verdict", "the optimal plan's size is from");
  await tree(page).locator("#plan li").first().waitFor();
});

for (const [when, message] of [["bounds", "stopped by the memory limit"], ["tree", "too large for a browser"]]) {
  using(`a worker that traps at its first ${when} loses nothing that it has sent`, async (page) => {
    // The error unwinds through the engine, as one from a full stack does.
    const trap = `const post = postMessage; postMessage = (it) => { if (it.news?.news === "${when}") throw new RangeError(); post(it); };`;
    const worker = readdirSync(process.env.SITE).find((name) => name.startsWith("worker-"));
    const body = trap + readFileSync(join(process.env.SITE, worker), "utf8");
    await page.context().route(`**/${worker}`, (route) => route.fulfill({ body, contentType: "text/javascript" }));
    await press(page, "Solve");
    await shows(page, "#verdict", message);
    await shows(page, "#verdict pre", "deduce solve mastermind.deduce");
    assert.equal(await page.locator("#result iframe").count(), when === "bounds" ? 1 : 0);
  });
}

using("a game that is too large gets the command, and the page lives on", async (page) => {
  await page.getByLabel("pegs").fill("8");
  await page.getByLabel("colors").fill("12");
  await press(page, "Solve");
  await shows(page, "#verdict pre", "deduce play mastermind.deduce -D pegs=8 -D colors=12");
  await page.getByRole("tab", { name: "Move by move" }).click();
  await press(page, "New play");
  await shows(page, "#source", "estimated");
  await page.getByRole("tab", { name: "Whole strategy" }).click();
  await drop(page, "model.py", "VARIABLE('x')");
  await shows(page, "#notices pre", "deduce check model.py");
  await pick(page, "fox.deduce");
  await press(page, "Solve");
  await shows(page, "#verdict", "optimal-worst, proved optimal");
});

using("a play takes moves of one's own, and refuses a contradiction", async (page) => {
  await page.getByRole("tab", { name: "Move by move" }).click();
  await page.selectOption("#option-strategy", "max-models");
  await press(page, "New play");
  await shows(page, "#move", "guess AABB");
  await press(page, "0 black, 0 white");
  await shows(page, "#position", "256 codes remain");
  await page.waitForSelector('#playing[aria-busy="false"]');
  await page.fill("#own-move", "accc");
  await page.keyboard.press("Enter");
  await shows(page, "#move", "guess ACCC");
  await page.waitForSelector('#playing[aria-busy="false"]');
  await page.getByRole("button", { name: "3 black, 0 white" }).click();
  await shows(page, "#position", "4 codes remain: CCCC, DCCC, ECCC, FCCC");
  await page.waitForSelector('#playing[aria-busy="false"]');
  await press(page, "Undo");
  await shows(page, "#position", "256 codes remain");
  await page.waitForSelector('#playing[aria-busy="false"]');
  await page.fill("#own-outcome", "3 black 1 white");
  await page.keyboard.press("Enter");
  await shows(page, "#play-errors", "is impossible");
  assert.equal(await page.locator("#history li").count(), 1);
});

using("one can find the computer's secret", async (page) => {
  await pick(page, "nine-coins.deduce");
  await page.getByRole("tab", { name: "Move by move" }).click();
  await page.selectOption("#secret", "adversary");
  await press(page, "New play");
  for (const moves of [1, 2]) {
    await page.waitForSelector('#playing[aria-busy="false"]');
    await press(page, "Hint");
    await page.waitForFunction(() => document.activeElement.id === "own-move" && document.activeElement.value);
    await page.keyboard.press("Enter");
    await page.locator(`#history li:nth-child(${moves})`).waitFor();
  }
  await shows(page, "#position", "Found in 2 moves");
});

using("it all works by keyboard", async (page) => {
  const tabTo = async (id) => {
    for (let presses = 0; (await page.evaluate(() => document.activeElement.id)) !== id; presses++) {
      assert.ok(presses < 40, `Tab never gets to #${id}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("examples");
  await page.keyboard.type("The fox");
  await shows(page, "#file-name", "fox.deduce");
  await tabTo("solve");
  await page.keyboard.press("Enter");
  await shows(page, "#verdict", "proved optimal");
  await page.focus("#solve-tab");
  await page.keyboard.press("ArrowRight");
  await tabTo("start");
  await page.keyboard.press("Enter");
  await page.waitForFunction(() => document.activeElement.id === "move");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.locator("#history li").waitFor();
});

for (const colorScheme of ["light", "dark"]) {
  const phone = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, colorScheme };
  using(`it fits a phone, in ${colorScheme}`, async (page) => {
    await pick(page, "washing-machine.csv");
    await page.tap("#solve");
    await shows(tree(page), "#move", "error code");
    assert.deepEqual(await page.evaluate(() => [innerWidth, document.documentElement.scrollWidth]), [360, 360]);
    const red = await page.evaluate(() => parseInt(getComputedStyle(document.body).backgroundColor.slice(4)));
    assert.equal(red < 128, colorScheme === "dark");
  }, phone);
}

using("a link holds the game", async (page) => {
  await pick(page, "wordle.deduce");
  await page.selectOption("#option-strategy", "parts");
  await page.locator(".cm-content").press("End");
  await page.keyboard.type(" é");
  await press(page, "Share");
  const other = await site.open({}, new URL(await page.inputValue("#link")).hash);
  await shows(other.page, "#checked", "Solvable: yes");
  assert.equal(await other.page.inputValue("#option-strategy"), "parts");
  assert.equal(readFileSync(await save(other.page, "Save"), "utf8"), readFileSync(await save(page, "Save"), "utf8"));
  await other.page.context().close();
});

using("a link of version 1 opens", async (page) => {
  await shows(page, "#checked", "Codes: 3");
  await press(page, "Solve");
  await shows(page, "#verdict", "optimal-worst, proved optimal under the restrictions");
}, {}, read("tests/samples/version-1.link").trim());

const HOSTILE = ["<img src=x onerror=window.pwned=1>", "</script><script>window.pwned=1</script>", "`<b>`'$(x)"];
const table = `name,${HOSTILE[0]},b\n${HOSTILE.map((name, at) => `${name},${HOSTILE[2 - at]},?`).join("\n")}\n`;

using("a link's text stays text", async (page) => {
  for (const text of HOSTILE) await shows(page, "#grid", text);
  await press(page, "Solve");
  await shows(tree(page), "#move", HOSTILE[0]);
  await page.getByRole("tab", { name: "Move by move" }).click();
  await press(page, "New play");
  await shows(page, "#outcomes", HOSTILE[1]);
  for (const frame of page.frames()) assert.deepEqual(await frame.evaluate(() => [window.pwned, document.images.length]), [undefined, 0]);
}, {}, linkTo({ name: `${HOSTILE[0]}.csv`, text: table, options: { output: "x", __proto__: { strategy: 1 } } }));

using("a command keeps a link's words as words", async (page) => {
  await shows(page, "#notices pre", String.raw`deduce check './-x'\''; $(y)?.py'`);
}, {}, linkTo({ name: "-x'; $(y)\n.py", text: "x" }));

const bad = { "cut short": linkTo({ name: "a", text: table }).slice(0, 40), later: "#v2.abc", vast: linkTo({ name: "a", text: " ".repeat(9 << 20) }), "not texts": linkTo({ name: 1, text: [] }) };
for (const [name, link] of Object.entries(bad)) {
  using(`a link that is ${name} gets a message`, (page) => shows(page, "#page-notes", "this link cannot be read"), {}, link);
}
