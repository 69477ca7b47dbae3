// Expands the scripts of a package.json, which may call each other, into the commands that finally run.
import { posix } from "node:path";
import { globMatcher } from "../../../../util/paths.js";
import { isPlainPath } from "../../stack.js";

export type Scripts = Readonly<Record<string, string>>;

export interface Command {
  /** The command's words as written, quotes included. */
  words: string[];
  /** The folder in which the command runs, relative to that of the outermost script. */
  folder: string;
  /** The chain of scripts that calls the command, outermost first, each with its own folder. */
  via: { name: string; folder: string }[];
  /** The command is part of an `if`, a pipe or an `||`, or runs in the background, so it cannot be run alone. */
  isEntangled: boolean;
}

const TOKEN = /&&|\|\||\d*>&\d|[;|&\n()]|(?:\$\([^)]*\)|"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s;|&()])+/g;
const SEPARATOR = /^(?:&&|\|\||[;|&\n()])$/;
const ENTANGLING = /^(?:\|\||[|&])$/;
const KEYWORD = /^(?:if|then|elif|else|fi|for|while|do|done|[{}!])$/;
/**
 * Text that cannot be copied into a workflow: GitHub evaluates `${{`, testwarden fills in `{tests}` and the like, and a
 * line break starts a new command.
 */
const UNSAFE_WORD = /\$\{\{|\{(?:tests|dirs|classes|package)\}|[\r\n]/;

const MANAGER = /^(?:npm|pnpm|yarn|bun|nr)$/;
const MANAGER_NOISE = /^(?:-s|--silent|--if-present|run|run-script|--run)$/;
const FOLDER_FLAG = /^(?:--prefix|--cwd|--dir|-C)$/;
const RUNS_SEVERAL = /^(?:run-[sp]|npm-run-all2?|concurrently)$/;
/** The flags and programs that run a script in the packages of a workspace. */
const DELEGATES =
  /(?:^| )(?:nx|turbo|lerna|wsrun|moon|rush|ultra|yarn workspaces?) |(?:^| )(?:p?npm|bun) (?:(?!-- )\S+ )*?(?:-r|--recursive|-F|--filter|-ws?|--workspaces?|recursive)(?:[ =]|$)/;
/** Bounds the expansion, which grows exponentially if each script calls the next one twice. */
const MAX_CALLS = 200;

export const unquoted = (word: string): string => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2");

export const delegates = ({ words }: Command): boolean => DELEGATES.test(`${words.join(" ")} `);

/** The commands that a script runs, in order, those of its `pre` script included. */
export function commandsOf(scriptsIn: (folder: string) => Scripts, name: string): Command[] {
  let calls = 0;
  const expand = (call: Command["via"][number], outer: Command["via"]): Command[] => {
    const scripts = scriptsIn(call.folder);
    const isLoop = outer.some(({ name, folder }) => name === call.name && folder === call.folder);
    if (!Object.hasOwn(scripts, call.name) || isLoop || ++calls > MAX_CALLS) return [];
    const via = [...outer, call];
    const own = splitScript(scripts[call.name] ?? "", call.folder).flatMap((part) => follow({ ...part, via }));
    return [...expand({ ...call, name: `pre${call.name}` }, via), ...own];
  };
  const follow = (command: Command): Command[] => {
    const called = scriptsCalledBy(command, scriptsIn);
    if (!called) return [command];
    const inner = called.names.flatMap((name) => expand({ name, folder: called.folder }, command.via));
    return inner.map((each, index) => ({
      ...each,
      words: [...called.before, ...each.words, ...(index === inner.length - 1 ? called.after : [])],
      isEntangled: each.isEntangled || command.isEntangled,
    }));
  };
  return expand({ name, folder: "." }, []);
}

/** Splits a script into simple commands. A `cd` sets the folder of the commands after it. */
function splitScript(script: string, start: string): Omit<Command, "via">[] {
  const tokens = script.match(TOKEN) ?? [];
  const commands: Omit<Command, "via">[] = [];
  const outerFolders: string[] = [];
  let [folder, words, previous, depth] = [start, [] as string[], "", 0];
  for (const token of [...tokens, ";"]) {
    if (!SEPARATOR.test(token)) {
      if (words.length > 0 || !KEYWORD.test(token)) words.push(token);
      else depth += Number(/^(?:if|for|while)$/.test(token)) - Number(/^(?:fi|done)$/.test(token));
      continue;
    }
    if (words.some((word) => UNSAFE_WORD.test(word))) return [];
    if (words[0] === "cd") folder = posix.join(folder, unquoted(words[1] ?? "")).replace(/(?<=.)\/$/, "");
    else if (words.length > 0)
      commands.push({ words, folder, isEntangled: depth > 0 || ENTANGLING.test(previous) || ENTANGLING.test(token) });
    if (token === "(") outerFolders.push(folder);
    if (token === ")") folder = outerFolders.pop() ?? folder;
    [words, previous] = [[], token];
  }
  return commands.filter((command) => isReachable(command.folder));
}

const isReachable = (folder: string): boolean => folder === "." || isPlainPath(folder);

interface Call {
  names: string[];
  folder: string;
  /** The words around the call, as in `TZ=UTC npm run unit -- --ci`. */
  before: string[];
  after: string[];
}

function scriptsCalledBy(command: Command, scriptsIn: (folder: string) => Scripts): Call | null {
  const { words } = command;
  const start = words.findIndex(
    (word, index) => MANAGER.test(word) || RUNS_SEVERAL.test(word) || (word === "node" && words[index + 1] === "--run"),
  );
  if (start < 0 || delegates(command)) return null;
  const [before, program = "", rest] = [words.slice(0, start), words[start], words.slice(start + 1)];
  if (RUNS_SEVERAL.test(program)) {
    const known = Object.keys(scriptsIn(command.folder));
    const globs = rest.flatMap((word) =>
      unquoted(word)
        .replace(/^p?npm:/, "")
        .split(/\s+/),
    );
    const names = globs.flatMap((glob) => known.filter(globMatcher(glob)));
    return { names, folder: command.folder, before, after: [] };
  }
  const flat = rest.flatMap((word) => /^(--(?:prefix|cwd|dir))=(.*)/.exec(word)?.slice(1) ?? word);
  const end = flat.includes("--") ? flat.indexOf("--") : flat.length;
  const flag = flat.slice(0, end).findIndex((word) => FOLDER_FLAG.test(word));
  const folder = flag < 0 ? command.folder : posix.join(command.folder, unquoted(flat[flag + 1] ?? ""));
  const args = flag < 0 ? flat : flat.toSpliced(flag, 2);
  const at = args.findIndex((word) => !MANAGER_NOISE.test(word));
  const name = args[at] ?? "";
  // Two forms call no script: `bun test` starts Bun's own runner, and `yarn jest` in a script named `jest` starts Jest.
  const isItself = command.via.some((call) => call.name === name && call.folder === folder);
  const isBuiltIn = program === "bun" && args[0] === "test";
  if (!isReachable(folder) || !Object.hasOwn(scriptsIn(folder), name) || isItself || isBuiltIn) return null;
  const after = args.slice(at + 1);
  const passedOn = after.includes("--") ? after.slice(after.indexOf("--") + 1) : program === "npm" ? [] : after;
  return { names: [name], folder, before, after: passedOn };
}
