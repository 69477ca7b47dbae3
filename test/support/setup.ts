// Runs before every test file.
import { devNull } from "node:os";
import fc from "fast-check";

fc.configureGlobal({ seed: 20_261_221 });

// The developer's own git configuration must not reach the repositories that tests make.
process.env.GIT_CONFIG_GLOBAL = process.platform === "win32" ? "NUL" : devNull;
process.env.GIT_CONFIG_NOSYSTEM = "1";
