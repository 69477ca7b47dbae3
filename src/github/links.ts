// Addresses of lines on GitHub.
import type { Links } from "../report/markdown/render.js";
import type { WorkflowEvent } from "./event.js";

export function linksAt({ repositoryUrl }: WorkflowEvent, commit: string): Links {
  return {
    lines(path, range) {
      const segments = path.split("/");
      // A saved report can name any path, and a browser would follow these out of the repository.
      if (segments.includes("..") || /\p{Surrogate}/u.test(path)) return null;
      const file = `${repositoryUrl}/blob/${commit}/${segments.map(encodeURIComponent).join("/")}`;
      if (!range) return file;
      return `${file}#L${range.start}${range.end > range.start ? `-L${range.end}` : ""}`;
    },
  };
}
