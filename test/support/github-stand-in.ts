// GitHub on a loopback port, for the real Octokit client and real git. A request that GitHub's OpenAPI description
// does not allow fails the test that made it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import { violationOf } from "./github-requests.js";
import { type Reply, refuse, routesOf } from "./github-routes.js";
import type { Repo } from "./repo.js";

export const REPOSITORY = "acme/shop";
export const TOKEN = "ghs_standInToken0123456789";

export interface Request {
  /** As the description writes it: `POST /repos/{owner}/{repo}/check-runs`. */
  route: string;
  parameters: Record<string, string>;
  body: unknown;
  url: string;
}

/** Stands between a request and its answer. `proceed` carries the request out. */
export type Interceptor = (request: Request, proceed: () => Reply) => Reply | Promise<Reply>;

export class GitHubStandIn {
  /** The server, as `GITHUB_SERVER_URL`. It serves `origin` as a private repository. */
  url = "";
  /** Whom the token belongs to. */
  login = "github-actions[bot]";
  /** What the token may not write: both for a fork. */
  denied: ("pull-requests" | "checks")[] = [];
  /** By login. Anyone else may read. */
  permissions: Record<string, "admin" | "write" | "read" | "none"> = {};
  /** The jobs of the run; null for a token without `actions: read`. */
  jobs: object[] | null = null;
  intercept: Interceptor = (_request, proceed) => proceed();
  readonly requests: Request[] = [];
  readonly violations: string[] = [];
  readonly comments: { id: number; issue: number; body: string; user: { login: string } }[] = [];
  readonly checkRuns = [];
  readonly pulls = new Map();
  private lastId = 1000;
  private readonly routes = routesOf(this);

  constructor(readonly origin: Repo) {}

  /** Laid out like GitHub Enterprise Server, which is the harder case. */
  get apiUrl() {
    return `${this.url}/api/v3`;
  }

  /** The requests that change something. */
  get writes() {
    return this.requests.filter(({ route }) => !route.startsWith("GET") && route !== "POST /graphql");
  }

  nextId() {
    return ++this.lastId;
  }

  addComment(body: string, login: string, issue = 1) {
    const comment = { id: this.nextId(), issue, body, user: { login, type: login.endsWith("[bot]") ? "Bot" : "User" } };
    this.comments.push(comment);
    return comment;
  }

  async serve(incoming: IncomingMessage, response: ServerResponse) {
    const url = new URL(incoming.url, `http://${incoming.headers.host}`);
    if (!url.pathname.startsWith("/api/")) return this.serveGit(url, incoming, response);
    const text = (await buffer(incoming)).toString();
    const reply =
      incoming.headers.authorization === `token ${TOKEN}`
        ? await this.answer(incoming.method, url, text ? JSON.parse(text) : null)
        : refuse(401, "Bad credentials");
    response.writeHead(reply.status, { "content-type": "application/json", ...reply.headers });
    response.end(JSON.stringify(reply.body));
  }

  private answer(method: string, url: URL, body) {
    const handle = (route: string, parameters, proceed: (request: Request) => Reply) => {
      const request = { route, parameters, body, url: url.href };
      this.requests.push(request);
      return this.intercept(request, () => proceed(request));
    };
    if (url.pathname === "/api/v3/user")
      return handle("GET /user", {}, () => ({
        status: 403,
        body: { message: "Resource not accessible by integration" },
      }));
    if (url.pathname === "/api/graphql" && /\{\s*viewer\s*\{\s*login\s*\}\s*\}/.test(body.query))
      return handle("POST /graphql", {}, () => ({ status: 200, body: { data: { viewer: { login: this.login } } } }));

    for (const [route, respond] of Object.entries(this.routes)) {
      const pattern = new RegExp(`^${route.replace(" ", " /api/v3").replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`);
      const inPath = pattern.exec(`${method} ${url.pathname}`)?.groups;
      if (!inPath || `${inPath.owner}/${inPath.repo}` !== REPOSITORY) continue;
      const decoded = Object.entries(inPath).map(([name, value]) => [name, decodeURIComponent(value)]);
      const parameters = Object.fromEntries([...url.searchParams, ...decoded]);
      const violation = violationOf(route, parameters, body);
      if (violation) return this.reject(violation);
      const isDenied =
        method !== "GET" && this.denied.includes(route.includes("check-runs") ? "checks" : "pull-requests");
      return handle(
        route,
        parameters,
        isDenied ? () => refuse(403, "Resource not accessible by integration") : respond,
      );
    }
    return this.reject(`${method} ${url.pathname}: no such route`);
  }

  private reject(violation: string) {
    this.violations.push(violation);
    return refuse(422, violation);
  }

  /** git's smart HTTP protocol, for exactly one `Authorization` header that holds the token. */
  private async serveGit(url: URL, incoming: IncomingMessage, response: ServerResponse) {
    const expected = Buffer.from(`x-access-token:${TOKEN}`).toString("base64");
    const given = incoming.headersDistinct.authorization ?? [];
    if (given.length !== 1 || given[0].split(" ")[1] !== expected)
      return response.writeHead(401, { "www-authenticate": 'Basic realm="GitHub"' }).end();
    const backend = spawn("git", ["http-backend"], {
      env: {
        ...process.env,
        GIT_PROJECT_ROOT: this.origin.root,
        GIT_HTTP_EXPORT_ALL: "1",
        GIT_PROTOCOL: incoming.headers["git-protocol"],
        PATH_INFO: url.pathname.replace(`/${REPOSITORY}`, "/.git"),
        QUERY_STRING: url.search.slice(1),
        REQUEST_METHOD: incoming.method,
        CONTENT_TYPE: incoming.headers["content-type"],
        HTTP_CONTENT_ENCODING: incoming.headers["content-encoding"],
      },
    });
    incoming.pipe(backend.stdin.on("error", () => {}));
    const output = await buffer(backend.stdout);
    const split = output.indexOf("\r\n\r\n");
    const lines = output.subarray(0, split).toString().split("\r\n");
    const { Status = "200", ...headers } = Object.fromEntries(lines.map((line) => line.split(": ")));
    response.writeHead(Number.parseInt(Status, 10), headers).end(output.subarray(split + 4));
  }
}

/** A GitHub whose repository `acme/shop` is `origin`. It stops when the test ends. */
export async function startGitHub(origin: Repo) {
  origin.git("config", "uploadpack.allowAnySHA1InWant", "true");
  const github = new GitHubStandIn(origin);
  const server = createServer((incoming, response) =>
    github.serve(incoming, response).catch((error) => {
      github.violations.push(String(error));
      response.destroy();
    }),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  github.url = `http://127.0.0.1:${server.address().port}`;
  onTestFinished(() => {
    server.close().closeAllConnections();
    expect(github.violations).toEqual([]);
  });
  return github;
}
