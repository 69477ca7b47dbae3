import { expect, test } from "vitest";
import { connect } from "../../../src/github/api.js";
import { REPOSITORY, TOKEN } from "../../support/github-stand-in.js";
import { openShop } from "../../support/shop.js";

test("an API that never answers uses up the time limit once, and is then asked no more", async () => {
  const github = await openShop();
  github.intercept = () => new Promise(() => {});
  const api = await connect({ apiUrl: github.apiUrl, repository: REPOSITORY }, TOKEN, async () => {});
  const ask = () => api.retry(() => api.octokit.rest.issues.listComments({ ...api.repo, issue_number: 1 }));
  api.limitTo(200);
  await expect(ask()).rejects.toThrow("took too long");
  const { length: sent } = github.requests;
  await expect(ask()).rejects.toThrow("took too long");
  expect(github.requests).toHaveLength(sent);
});
