// Runs before every test file.
import { devNull } from "node:os";
import fc from "fast-check";
import { TARGET_VARIABLES } from "../../src/git/base.js";

fc.configureGlobal({ seed: 20_261_221 });

// The developer's own git configuration must not reach the repositories that tests make.
process.env.GIT_CONFIG_GLOBAL = process.platform === "win32" ? "NUL" : devNull;
process.env.GIT_CONFIG_NOSYSTEM = "1";

// Nor may the pull request that CI is testing become the base of a test's own repository.
for (const name of TARGET_VARIABLES) delete process.env[name];

// Node would parse these certificates, and pytest load every installed plugin, at each of thousands of starts.
delete process.env.NODE_EXTRA_CA_CERTS;
process.env.PYTEST_DISABLE_PLUGIN_AUTOLOAD = "1";
