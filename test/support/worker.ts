/** The real Worker in workerd, configured by wrangler.toml. */
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { experimental_readRawConfig } from "wrangler";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

export async function bundleWorker(entry = "worker/index.ts") {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    minify: CONFIG.minify,
    format: "esm",
    target: "es2024",
    conditions: ["workerd", "worker", "browser"],
    write: false,
  });
  return outputFiles[0].text;
}

let bundled: Promise<string> | undefined;

interface Settings {
  /** Variables and secrets, over those of wrangler.toml. */
  vars?: Record<string, string | number>;
  /** Requests a minute, in place of the configured rate; false for no limiter. */
  rateLimit?: number | false;
  /** A bundle to run in place of the Worker's. */
  script?: string;
  /** Open the inspector, on a free port. */
  inspect?: boolean;
}

export const CONFIG = experimental_readRawConfig({ config: `${ROOT}wrangler.toml` }).rawConfig;

/** The static assets are left out. */
export async function startWorker({ vars, rateLimit, script, inspect }: Settings = {}) {
  const [{ name: limiter, ...rate }] = CONFIG.ratelimits;
  if (!script) bundled ??= bundleWorker();
  const simple = rateLimit ? { limit: rateLimit, period: 60 } : rate.simple;
  const logs: string[] = [];
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      name: CONFIG.name,
      modules: true,
      script: script ?? (await bundled),
      compatibilityDate: CONFIG.compatibility_date,
      compatibilityFlags: CONFIG.compatibility_flags,
      bindings: { ...CONFIG.vars, ...vars },
      ratelimits: rateLimit === false ? {} : { [limiter]: { ...rate, simple } },
      host: "127.0.0.1",
      port: 0,
      unsafeDirectSockets: [{ host: "127.0.0.1", port: 0 }],
      inspectorPort: inspect ? 0 : undefined,
      unsafeInspectorProxy: inspect,
      cf: false,
      handleStructuredLogs: ({ message }) => logs.push(message),
    }),
  );
  // Straight to the Worker, so that Miniflare's own routing is in no measurement.
  const url = (await miniflare.unsafeGetDirectURL()).origin;
  return {
    url,
    logs,
    inspectorUrl: inspect && new URL(CONFIG.name, await miniflare.getInspectorURL()),
    /** Posts text or bytes as they are, and anything else as JSON. */
    post: (path, body, headers = {}) =>
      fetch(url + path, {
        method: "POST",
        headers,
        body: typeof body === "string" || body instanceof Uint8Array ? body : JSON.stringify(body),
      }),
    stop: () => miniflare.dispose(),
  };
}
