// Small pieces of the report's page. Their content is HTML, and an empty one is left out.
import type { Verdict } from "../../model/result.js";

const TAGS: Record<Verdict, string> = { fail: "✗ Fail", warning: "! Warning", pass: "✓ Pass", skip: "– Skip" };

export function tag(verdict: Verdict): string {
  return `<span class="tag ${verdict}">${TAGS[verdict]}</span>`;
}

export function paragraph(content: string): string {
  return content && `<p>${content}</p>`;
}

export function list(items: readonly string[], style?: "tagged" | "index"): string {
  if (items.length === 0) return "";
  return `<ul${style ? ` class="${style}"` : ""}>${items.map((item) => `\n<li>${item}`).join("")}\n</ul>`;
}

export function titled(title: string, content: string): string {
  return content && `<h2>${title}</h2>\n${content}`;
}
