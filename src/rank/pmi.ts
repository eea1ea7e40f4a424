import { libc } from "../host/libc.ts";
import { attempt } from "../util/errors.ts";

const REPLY_WITHIN_MS = 5000;
const POLLIN = 1, MSG_DONTWAIT = 0x40, MSG_NOSIGNAL = 0x4000;

/** The launch's name, by PMI-1 over an inherited socket. */
export function askLaunchName(descriptor: number): string | undefined {
  function exchange(request: string): string {
    const bytes = new TextEncoder().encode(`${request}\n`), buffer = new Uint8Array(1024);
    if (libc("send")(descriptor, bytes, BigInt(bytes.length), MSG_NOSIGNAL | MSG_DONTWAIT) < 0) return "";
    let reply = "";
    while (!reply.includes("\n") && libc("poll")(new Int32Array([descriptor, POLLIN]), 1n, REPLY_WITHIN_MS) > 0) {
      const count = Number(libc("recv")(descriptor, buffer, BigInt(buffer.length), MSG_DONTWAIT));
      if (count <= 0) break;
      reply += new TextDecoder().decode(buffer.subarray(0, count));
    }
    return reply;
  }
  return attempt(() => {
    const isOpen = exchange("cmd=init pmi_version=1 pmi_subversion=1").includes("cmd=response_to_init");
    const name = isOpen ? /\bkvsname=(\S+)/.exec(exchange("cmd=get_my_kvsname"))?.[1] : undefined;
    // Hydra kills the job if a rank that spoke to it exits without this.
    exchange("cmd=finalize");
    return name;
  });
}
