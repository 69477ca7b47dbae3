// Draws the golden comments, page and badge in Chromium, in light and dark, so that a change can be looked at.
// Usage: node scripts/preview.mjs [part of a name]. The comment with three findings is also saved as the README's picture.
import { copyFileSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { marked } from "marked";
import { launchChromium } from "../test/support/chromium.mjs";

const GOLDEN = "test/unit/report/golden";
const README_PICTURE = "docs/images/comment.png";
const folder = join(tmpdir(), "testwarden-preview");
const githubStyle = readFileSync("node_modules/github-markdown-css/github-markdown.css", "utf8");

/** As GitHub shows a comment: 14-pixel text in a box, where every line break counts. */
function commentPage(markdown) {
  return `<!doctype html><meta charset="utf-8"><style>${githubStyle}
    body.markdown-body { margin: 0; padding: 8px; font-size: 14px }
    main { padding: 16px; border: 1px solid #8886; border-radius: 6px }
    main > :first-child { margin-top: 0 !important } main > :last-child { margin-bottom: 0 !important }
  </style><body class="markdown-body"><main>${marked.parse(markdown, { breaks: true })}</main>`;
}

const pageFor = { ".md": commentPage, ".html": (html) => html, ".svg": (svg) => svg };

mkdirSync(folder, { recursive: true });
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 820, height: 40 }, deviceScaleFactor: 2 });

async function shoot(name, colorScheme) {
  const path = join(folder, `${name}.png`);
  await page.emulateMedia({ colorScheme });
  await page.screenshot({ path, fullPage: true });
  console.log(path);
  return path;
}

for (const name of readdirSync(GOLDEN)) {
  const toPage = pageFor[extname(name)];
  if (!toPage || !name.includes(process.argv[2] ?? "")) continue;
  await page.setContent(toPage(readFileSync(join(GOLDEN, name), "utf8")));
  const light = await shoot(name, "light");
  if (name === "findings.md") copyFileSync(light, README_PICTURE);
  await page.evaluate(() => {
    for (const fold of document.querySelectorAll("details")) fold.open = true;
  });
  await shoot(`${name}.dark-unfolded`, "dark");
}
await browser.close();
