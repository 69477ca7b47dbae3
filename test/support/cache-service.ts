// The Actions cache service (v2) on a loopback port, for the real @actions/cache client.
// As on GitHub, entries are immutable and belong to the ref that saved them; a run's token says which refs it may read.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

interface Entry {
  id: string;
  scope: string;
  key: string;
  version: string;
  archive: Buffer;
  finalized: boolean;
}

const SERVICE = "/twirp/github.actions.results.api.v1.CacheService/";

export class CacheService {
  url = "";
  /** `read-only` denies saves, `down` answers 500, and `silent` never answers. */
  state: "up" | "read-only" | "down" | "silent" = "up";
  /** Oldest first. */
  readonly entries: Entry[] = [];
  /** The service's methods, as they were called. */
  readonly calls: string[] = [];

  /** What a runner gives a step on `ref`, which may also read `readable`, in that order. */
  env(ref = "refs/heads/main", ...readable: string[]) {
    return {
      ACTIONS_CACHE_SERVICE_V2: "true",
      ACTIONS_RESULTS_URL: `${this.url}/`,
      ACTIONS_RUNTIME_TOKEN: [ref, ...readable].map(encodeURIComponent).join(","),
      // The client takes any other host, 127.0.0.1 included, for an Enterprise Server and speaks v1.
      GITHUB_SERVER_URL: "http://github.localhost",
    };
  }

  async serve(request: IncomingMessage, response: ServerResponse) {
    const { pathname } = new URL(request.url, this.url);
    const body = await buffer(request);
    if (!pathname.startsWith(SERVICE)) return this.serveBlob(pathname, request.method, body, response);
    const method = pathname.slice(SERVICE.length);
    this.calls.push(method);
    if (this.state === "silent") return;
    const scopes = request.headers.authorization.replace("Bearer ", "").split(",").map(decodeURIComponent);
    const [status, answer] =
      this.state === "down"
        ? [500, { code: "internal", msg: "try again" }]
        : this[method](JSON.parse(body.toString()), scopes);
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(answer));
  }

  CreateCacheEntry({ key, version }, [scope]: string[]) {
    if (this.state === "read-only") return [200, { ok: false, message: "cache write denied: the token is read-only" }];
    if (this.find(scope, key, version)) return [409, { code: "already_exists", msg: "cache entry exists" }];
    const entry = { id: randomUUID(), scope, key, version, archive: Buffer.alloc(0), finalized: false };
    this.entries.push(entry);
    return [200, { ok: true, signed_upload_url: this.blobUrl(entry) }];
  }

  FinalizeCacheEntryUpload({ key, version, size_bytes }, [scope]: string[]) {
    const entry = this.find(scope, key, version);
    entry.finalized = entry.archive.length === Number(size_bytes);
    return [200, { ok: entry.finalized, entry_id: String(this.entries.indexOf(entry) + 1) }];
  }

  GetCacheEntryDownloadURL({ key, version, restore_keys = [] }, scopes: string[]) {
    const [entry] = scopes.flatMap((scope) => {
      const newestFirst = this.entries
        .filter((e) => e.finalized && e.scope === scope && e.version === version)
        .reverse();
      const partial = [key, ...restore_keys].flatMap((prefix) => newestFirst.filter((e) => e.key.startsWith(prefix)));
      return [...newestFirst.filter((e) => e.key === key), ...partial];
    });
    return [
      200,
      entry ? { ok: true, matched_key: entry.key, signed_download_url: this.blobUrl(entry) } : { ok: false },
    ];
  }

  private find(scope: string, key: string, version: string) {
    return this.entries.find((entry) => entry.scope === scope && entry.key === key && entry.version === version);
  }

  /** On an IP address, Azure's client wants an account and a container in the path. */
  private blobUrl({ id }: Entry) {
    return `${this.url}/account/container/${id}?sig=${randomUUID()}`;
  }

  private serveBlob(pathname: string, method: string, body: Buffer, response: ServerResponse) {
    const entry = this.entries.find(({ id }) => pathname.endsWith(`/${id}`));
    if (!entry) return response.writeHead(404).end();
    if (method === "GET") return response.writeHead(200, { "content-length": entry.archive.length }).end(entry.archive);
    entry.archive = body;
    return response.writeHead(201).end();
  }
}

/** Runs until the test ends. */
export async function startCacheService() {
  const service = new CacheService();
  const server = createServer((request, response) => service.serve(request, response)).listen(0, "127.0.0.1");
  await once(server, "listening");
  service.url = `http://127.0.0.1:${server.address().port}`;
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return service;
}
