// One file from its address, whole and with the right hash, or not at all.
import { setTimeout as sleep } from "node:timers/promises";
import { digestOf } from "../digest.ts";
import { errorCode, messageOf } from "../errors.ts";
import type { WantedFile } from "../study/raw-data.ts";
import { allowedAddress } from "./address.ts";

export interface Patience {
  /** The pause before each further attempt. */
  pausesMs: readonly number[];
  /** An attempt is given up when nothing has arrived for this long. A slow download may take any time. */
  silenceMs: number;
}

export const usualPatience: Patience = { pausesMs: [500, 2000, 6000], silenceMs: 30_000 };

export interface DownloadListener {
  received(bytes: number): void;
  retrying(reason: string): void;
}

const MOST_REDIRECTS = 10;
const LONGEST_PAUSE_MS = 60_000;
const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504];

class DownloadFault extends Error {
  /** A passing fault is worth another attempt, perhaps after a pause that the server has asked for. */
  constructor(
    reason: string,
    readonly passing = false,
    readonly pauseMs = 0,
  ) {
    super(reason);
  }
}

/** Redirects are followed here, so that every address is held to the same rule as the first. */
async function replyFrom(address: string, signal: AbortSignal): Promise<Response> {
  const offline = Boolean(process.env.DEMERSUS_OFFLINE);
  let url = allowedAddress(address, { offline });
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    if (typeof url === "string") throw new DownloadFault(url);
    // Some servers call a gzipped file, as R writes them, "encoded", and it would then arrive unpacked.
    const reply = await fetch(url, { redirect: "manual", signal, headers: { "accept-encoding": "identity" } });
    if (reply.status === 200) return reply;
    await reply.body?.cancel();
    const location = reply.headers.get("location");
    if (!REDIRECTS.includes(reply.status) || location === null) {
      const pauseMs = Math.min(1000 * Number(reply.headers.get("retry-after")) || 0, LONGEST_PAUSE_MS);
      const reason = `${url.host} answered ${reply.status} ${reply.statusText}`.trim();
      throw new DownloadFault(reason, PASSING_STATUSES.includes(reply.status), pauseMs);
    }
    url = allowedAddress(location, { after: url, offline });
  }
  throw new DownloadFault(`it redirects more than ${MOST_REDIRECTS} times`);
}

function connectionFault(error: unknown): DownloadFault {
  const cause = (error as Error).cause ?? error;
  const code = String(errorCode(cause));
  if (code === "ENOTFOUND") return new DownloadFault("its server was not found, so this machine may be offline");
  if (/CERT|SIGNATURE|TLS|SSL/.test(code)) return new DownloadFault(`no secure connection could be made (${code})`);
  return new DownloadFault(`the connection failed (${messageOf(cause) || code})`, true);
}

async function attempt(
  { address, bytes, sha256 }: Required<WantedFile>,
  silenceMs: number,
  listener: DownloadListener,
): Promise<Buffer> {
  const controller = new AbortController();
  const silence = new DownloadFault(`nothing arrived for ${silenceMs / 1000} seconds`, true);
  const watchdog = setTimeout(() => controller.abort(silence), silenceMs);
  try {
    const reply = await replyFrom(address, controller.signal);
    const parts: Uint8Array[] = [];
    let size = 0;
    for await (const part of reply.body ?? []) {
      watchdog.refresh();
      size += part.length;
      if (size > bytes) throw new DownloadFault(`the server sent another file, of more than ${bytes} bytes`);
      parts.push(part);
      listener.received(size);
    }
    // A reply that states its length and is cut short fails above. One that states none just ends.
    if (size < bytes && !reply.headers.has("content-length"))
      throw new DownloadFault(`only ${size} of ${bytes} bytes arrived`, true);
    if (size < bytes) throw new DownloadFault(`the server sent another file, of ${size} bytes and not ${bytes}`);
    const content = Buffer.concat(parts);
    const found = digestOf(content);
    if (found !== sha256) throw new DownloadFault(`the server sent another file, whose SHA-256 is ${found}`);
    return content;
  } catch (error) {
    throw error instanceof DownloadFault ? error : connectionFault(error);
  } finally {
    clearTimeout(watchdog);
    controller.abort();
  }
}

/** The message of what it throws is the reason, as a clause. */
export async function download(
  file: Required<WantedFile>,
  { pausesMs, silenceMs }: Patience,
  listener: DownloadListener,
): Promise<Buffer> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt(file, silenceMs, listener);
    } catch (error) {
      const { message, passing, pauseMs } = error as DownloadFault;
      if (!passing) throw error;
      if (tries > pausesMs.length) throw new Error(`${message}, at the last of ${tries} attempts`);
      listener.retrying(message);
      await sleep(Math.max(pauseMs, pausesMs[tries - 1]!));
    }
  }
}
