// action.yml, from the option schema and the list of outputs.
import { stringify } from "yaml";
import { OUTPUTS } from "../../src/github/outputs.js";
import { describeOption, keysOn } from "../../src/options/schema.js";

export function actionManifest(): string {
  const inputs = keysOn("action").map((key) => {
    const { name, help, words } = describeOption(key);
    const description = words ? `${help} One of: ${words.join(", ")}.` : help;
    // A default here would always beat the config file, so only the token has one.
    // biome-ignore lint/suspicious/noTemplateCurlyInString: an expression for the runner
    return [name, key === "githubToken" ? { description, default: "${{ github.token }}" } : { description }];
  });
  const manifest = {
    name: "testwarden",
    description: "Is this pull request tested? Changed-line coverage, test matching and one comment, with no service.",
    branding: { icon: "shield", color: "green" },
    inputs: Object.fromEntries(inputs),
    outputs: Object.fromEntries(Object.entries(OUTPUTS).map(([name, description]) => [name, { description }])),
    runs: { using: "node24", main: "dist/index.js" },
  };
  return `# Written by \`npm run generate\` from src/options/schema.ts.\n${stringify(manifest, { lineWidth: 120 })}`;
}
