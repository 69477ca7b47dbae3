// The installed Chromium, for the tests of this folder and for scripts/preview.mjs. Nothing is downloaded.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

export const chromiumPath = NAMES.flatMap((name) =>
  (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)),
).find((path) => existsSync(path));

export function launchChromium() {
  if (!chromiumPath) throw new Error(`None of ${NAMES.join(", ")} is on PATH.`);
  return chromium.launch({ executablePath: chromiumPath });
}
