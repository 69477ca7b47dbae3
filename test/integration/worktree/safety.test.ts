import { chmodSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Git } from "../../../src/git/git.js";
import { deferSignals } from "../../../src/process/signals.js";
import { editTimes } from "../../../src/worktree/edit-times.js";
import { Editor } from "../../../src/worktree/editor.js";
import { Journal } from "../../../src/worktree/journal.js";
import { LOCK_VARIABLE, stateFolder, takeLock } from "../../../src/worktree/lock.js";
import { recoverInterruptedRun, retryIfWorktreeChanged } from "../../../src/worktree/recover.js";
import { restoreAll } from "../../../src/worktree/restore.js";
import { createRepo, lcov, Repo, tempFolder } from "../../support/repo.js";
import {
  hangingWhenReverted,
  NEW_PRICE,
  OLD_PRICE,
  priceChange,
  revertCheckInPlace,
  scripted,
  treeState,
} from "../../support/revert.js";
import { eventually } from "../../support/waiting.js";

const contextOf = (git, progress = () => {}) => ({
  git,
  env: process.env,
  signal: new AbortController().signal,
  progress,
});
const onWindows = process.platform === "win32";
const REPORT = lcov({ "src/price.js": { 2: 1 } });
const keptCopy = (repo: Repo, { message }) => repo.read(/kept as `(.*)`/.exec(message)?.[1] ?? "");

afterEach(() => vi.unstubAllEnvs());

test("a run that was reading while another began to revert reads again", async () => {
  const repo = priceChange();
  const git = new Git(repo.root, process.env);
  const seen: string[] = [];
  const read = async () => {
    const lock = seen.length === 0 && (await takeLock(await stateFolder(git), 1000, contextOf(git)));
    if (lock) repo.write({ "src/price.js": OLD_PRICE });
    seen.push(repo.read("src/price.js"));
    repo.write({ "src/price.js": NEW_PRICE });
    if (lock) lock.release();
    return seen.at(-1);
  };
  expect(await retryIfWorktreeChanged(contextOf(git), read)).toBe(NEW_PRICE);
  expect(seen).toEqual([OLD_PRICE, NEW_PRICE]);
});

describe("a run that ends", () => {
  test("leaves bytes, modes, staged and unstaged work and the report as they were", async () => {
    const repo = priceChange().write({ "src/price.js": `${NEW_PRICE}// staged\n` });
    repo.git("add", "src/price.js");
    const mixed = `\ufeff${NEW_PRICE.replaceAll("\n", "\r\n")}// é, unstaged\n`;
    repo.write({ "src/price.js": mixed, "coverage/lcov.info": REPORT, "notes.txt": "untracked" });
    chmodSync(join(repo.root, "src/price.js"), 0o555);
    utimesSync(join(repo.root, "coverage/lcov.info"), 1e9, 1e9);
    const before = treeState(repo);
    const command = scripted("fs.rmSync('coverage', { recursive: true, force: true }); process.exit(reverted ? 1 : 0)");
    expect((await revertCheckInPlace(repo, { "test-command": command })).outcomes).toEqual({
      "src/price.js": "noticed",
    });
    expect(treeState(repo)).toEqual(before);
    expect(statSync(join(repo.root, "coverage/lcov.info")).mtimeMs).toBe(1e12);
    expect(await recoverInterruptedRun(contextOf(new Git(repo.root, process.env)))).toEqual([]);
  });

  test("keeps an edit made meanwhile, and the version from before it", async () => {
    const [repo, tests] = [priceChange(), hangingWhenReverted()];
    const running = revertCheckInPlace(repo, { "test-command": tests.command });
    await tests.started();
    repo.write({ "src/price.js": "// mine\n" });
    tests.release();
    const { outcomes, notices } = await running;
    expect(outcomes).toEqual({ "src/price.js": "inconclusive" });
    expect(repo.read("src/price.js")).toBe("// mine\n");
    expect(
      keptCopy(
        repo,
        notices.find(({ id }) => id === "revert-kept-edit"),
      ),
    ).toBe(NEW_PRICE);
  });

  test("puts back what else the command wrote to, uncommitted work included, and says so", async () => {
    const repo = priceChange({ base: { "clean.txt": "", "dirty.txt": "" } }).write({ "dirty.txt": "work" });
    const before = treeState(repo);
    const command = scripted("fs.writeFileSync('clean.txt', 'x'); fs.writeFileSync('dirty.txt', 'x')");
    const { notices } = await revertCheckInPlace(repo, { "test-command": command });
    expect(treeState(repo)).toEqual(before);
    expect(notices.find(({ id }) => id === "revert-side-effect")?.message).toMatch(
      /^Put back `clean.txt` and `dirty.txt`/,
    );
  });

  test("never gives two versions the same size, and remembers the real time of the edit", async () => {
    const repo = priceChange({ base: { "src/price.js": NEW_PRICE.replace("* 2", "* 1") } });
    const [file, log] = [join(repo.root, "src/price.js"), new Repo(tempFolder())];
    const editedAt = statSync(file).mtimeMs;
    const logged = "JSON.stringify(fs.readFileSync('src/price.js', 'utf8')) + '\\n'";
    await revertCheckInPlace(repo, {
      "test-command": scripted(`fs.appendFileSync(${JSON.stringify(join(log.root, "log"))}, ${logged})`),
    });
    const versions = [...new Set(log.read("log").trim().split("\n"))].map((line) => JSON.parse(line));
    expect(versions).toHaveLength(3);
    expect(new Set(versions.map(({ length }) => length)).size).toBe(3);
    await revertCheckInPlace(repo);
    expect((await editTimes(new Git(repo.root, process.env)))("src/price.js")).toBe(editedAt);
  });

  test.skipIf(onWindows)("restores on a signal that the embedding program handles itself", async () => {
    const [repo, tests] = [priceChange(), hangingWhenReverted()];
    const running = deferSignals(true, (signal) => revertCheckInPlace(repo, { "test-command": tests.command }, signal));
    await tests.started();
    const own = vi.fn();
    process.on("SIGHUP", own).emit("SIGHUP", "SIGHUP");
    await expect(running).rejects.toMatchObject({ id: "revert-interrupted" });
    process.off("SIGHUP", own);
    expect(own).toHaveBeenCalledOnce();
    expect(repo.read("src/price.js")).toBe(NEW_PRICE);
  });
});

describe("a run that was killed", () => {
  /** The state of a run that died a minute ago with its edits in place. */
  async function killedIn(repo: Repo, meanwhile = {}) {
    const git = new Git(repo.root, process.env);
    const journal = new Journal(repo.root, await stateFolder(git));
    journal.head = await git.commit("HEAD");
    const editor = new Editor(journal);
    editor.admit("src/price.js", repo.read("src/price.js"));
    editor.admit("old/gone.js", null);
    journal.add("test/price.test.js", "work");
    if (repo.git("ls-files", "--others").includes("lcov.info")) journal.add("lcov.info", "report");
    editor.apply(new Map(Object.entries({ "src/price.js": OLD_PRICE, "old/gone.js": "" })));
    repo.write(meanwhile);
    const then = Date.now() / 1000 - 60;
    for (const path of ["src/price.js", "old/gone.js", ...Object.keys(meanwhile)])
      utimesSync(join(repo.root, path), then, then);
    utimesSync(journal.heartbeatFile, then + 1, then + 1);
    return { journal, recover: () => recoverInterruptedRun(contextOf(git)) };
  }

  test("is undone by the next, once", async () => {
    const repo = priceChange().write({ "lcov.info": REPORT });
    const before = treeState(repo);
    const { recover } = await killedIn(repo, { "lcov.info": "of reverted code", "src/.price.js.testwarden": "half" });
    expect(await recover()).toMatchObject([{ id: "revert-recovered" }]);
    expect(treeState(repo)).toEqual(before);
    expect(await recover()).toEqual([]);
  });

  test("loses neither an edit made since nor the work from before", async () => {
    const repo = priceChange().write({ "lcov.info": REPORT });
    const { recover } = await killedIn(repo);
    const since = { "src/price.js": "// mine", "old/gone.js": "// mine", "lcov.info": "new", "test/price.test.js": "" };
    repo.write(since);
    const notices = await recover();
    for (const [path, text] of Object.entries(since)) expect(repo.read(path)).toBe(text);
    expect(notices.map(({ path }) => path)).toEqual(["src/price.js", "old/gone.js", "lcov.info"]);
    expect(keptCopy(repo, notices[0])).toBe(NEW_PRICE);
  });

  test("does not put the change onto a base branch that was checked out since", async () => {
    const repo = priceChange();
    const { recover } = await killedIn(repo);
    repo.git("checkout", "--force", "--quiet", "main");
    await recover();
    expect(repo.git("status", "--porcelain")).toBe("");
  });

  test("is undone even if a commit was made since", async () => {
    const repo = priceChange();
    const { recover } = await killedIn(repo);
    repo.git("commit", "--allow-empty", "--quiet", "--message", "later");
    await recover();
    expect(repo.read("src/price.js")).toBe(NEW_PRICE);
  });

  test("concerns only its own linked worktree", async () => {
    const [repo, linked] = [priceChange(), new Repo(join(tempFolder(), "linked"))];
    repo.git("worktree", "add", "--quiet", "--detach", linked.root);
    const { recover } = await killedIn(linked);
    expect(await recoverInterruptedRun(contextOf(new Git(repo.root, process.env)))).toEqual([]);
    await recover();
    expect(linked.git("status", "--porcelain")).toBe("");
  });

  test.each(["{", '{"version":2}'])("keeps its copies when the journal reads %s", async (text) => {
    const { journal, recover } = await killedIn(priceChange());
    writeFileSync(join(journal.state, "journal/journal.json"), text);
    await expect(recover()).rejects.toMatchObject({ id: "revert-journal-unreadable" });
    expect(new Repo(journal.state).read("journal/0-price.js.orig")).toBe(NEW_PRICE);
  });

  test("keeps its journal until every file is back", async () => {
    const repo = priceChange();
    const { recover } = await killedIn(repo);
    const obstacle = join(repo.root, "src/.price.js.testwarden");
    mkdirSync(obstacle);
    await expect(recover()).rejects.toMatchObject({ id: "revert-restore-failed" });
    rmSync(obstacle, { recursive: true });
    await recover();
    expect(repo.read("src/price.js")).toBe(NEW_PRICE);
  });
});

describe("editing", () => {
  test.skipIf(onWindows)("admits no link, nothing behind a link, and no text other than the one judged", () => {
    const [repo, outside] = [createRepo({ "a.js": "a" }), tempFolder()];
    symlinkSync(outside, join(repo.root, "linked"));
    symlinkSync("a.js", join(repo.root, "b.js"));
    const editor = new Editor(new Journal(repo.root, tempFolder()));
    const refused = [
      ["linked/x.js", null],
      ["linked/deep/x.js", null],
      ["a.js/x.js", null],
      ["b.js", "a"],
      ["a.js", "b"],
      ["a.js", null],
    ];
    expect(refused.filter(([path, text]) => editor.admit(path, text))).toEqual([]);
    expect(editor.admit("a.js", "a")).toBe(true);
  });

  test("writes nothing over an edit made between two runs", () => {
    const repo = createRepo({ "a.js": "a" });
    const journal = new Journal(repo.root, tempFolder());
    const editor = new Editor(journal);
    editor.admit("a.js", "a");
    editor.apply(new Map([["a.js", "old"]]));
    repo.write({ "a.js": "mine" });
    editor.apply(new Map([["a.js", "older"]]));
    editor.apply(new Map());
    restoreAll(journal);
    expect(repo.read("a.js")).toBe("mine");
  });
});

describe("the lock", () => {
  test("makes a second run wait for the first", async () => {
    const [repo, tests, waiting] = [priceChange(), hangingWhenReverted(), vi.fn()];
    const first = revertCheckInPlace(repo, { "test-command": tests.command });
    await tests.started();
    const seen = recoverInterruptedRun(contextOf(new Git(repo.root, process.env), waiting)).then(() =>
      repo.read("src/price.js"),
    );
    await eventually(() => waiting.mock.calls.length);
    expect(repo.read("src/price.js")).toBe(OLD_PRICE);
    tests.release();
    expect(await seen).toBe(NEW_PRICE);
    expect((await first).outcomes).toEqual({ "src/price.js": "noticed" });
  });

  test("is refused to the holder's own test command, and when the holder is overdue", async () => {
    const state = tempFolder();
    const overdue = await takeLock(state, -60_000, { env: process.env });
    if (!onWindows) await expect(takeLock(state, 0, { env: process.env })).rejects.toMatchObject({ id: "revert-busy" });
    overdue.release();
    vi.stubEnv(LOCK_VARIABLE, (await takeLock(state, 60_000, { env: process.env })).name);
    await expect(takeLock(state, 0, { env: process.env })).rejects.toMatchObject({ id: "revert-nested" });
  });

  test.skipIf(onWindows)("ignores an owner whose id was reused, and one elsewhere whose time is up", async () => {
    const state = tempFolder();
    const first = await takeLock(state, 60_000, { env: process.env });
    first.release();
    const [prefix, host, pid, start, until] = first.name.split(".");
    writeFileSync(join(state, [prefix, host, pid, `${start}0`, until].join(".")), "");
    writeFileSync(join(state, [prefix, "elsewhere", pid, start, 1].join(".")), "");
    const { name } = await takeLock(state, 0, { env: process.env });
    expect(readdirSync(state)).toEqual([name]);
  });

  test("that cannot be written is an error with a remedy, and nothing is edited", async () => {
    const repo = priceChange().write({ ".git/testwarden": "" });
    await expect(revertCheckInPlace(repo)).rejects.toMatchObject({ id: "revert-cannot-write" });
    expect(repo.read("src/price.js")).toBe(NEW_PRICE);
  });
});
