// Shell and PowerShell scripts. There is no grammar for them.
import type { Language } from "./language.js";

export const shell: Language = {
  id: "shell",
  extensions: [".sh", ".bash", ".zsh", ".bats"],
  family: { id: "shell", files: {}, tests: { name: /\.bats$/, collects: "affix" } },
};

export const powershell: Language = {
  id: "powershell",
  extensions: [".ps1", ".psm1"],
  family: { id: "powershell", files: {}, tests: { name: /\.Tests\.ps1$/, collects: "affix" } },
};
