// SMB, through the kernel's CIFS client. Format: https://www.kernel.org/doc/html/latest/admin-guide/cifs/usage.html
import { toCounter } from "../util/counter.ts";
import { type Client, client, type CounterFile, type Mounted } from "./client.ts";

export const smb: Client = client({
  name: "SMB",
  types: ["cifs", "smb3"],
  keepsDataIn: "servers",
  usesKernelLinks: true,
  cache: "page-cache",
  cachesOnDrive: { option: "fsc" },
  counters: {
    source: "the share's bytes",
    about: "/proc/fs/cifs/Stats: fetched",
    file: { paths: () => ["/proc/fs/cifs/Stats"], mayHang: false, parse: parseShare },
  },
  tested: "real",
});

/** A share has a block for each session that uses it. Old kernels give no bytes. */
function parseShare(text: string, { device }: Mounted): ReturnType<CounterFile["parse"]> {
  const [server, share] = (device ?? "").toLowerCase().split(/[/\\]+/).filter(Boolean);
  const blocks = text.split(/^\d+\) /m).filter((block) =>
    block.split(/[\t\n]/)[0].toLowerCase() === `\\\\${server}\\${share}`
  );
  const counts = blocks.flatMap((block) => [...block.matchAll(/^Bytes read: (\d{1,20}) +Bytes written: (\d{1,20})/gm)]);
  if (counts.length === 0 || counts.length < blocks.length) return undefined;
  const [read, written] = [1, 2].map((at) => counts.reduce((sum, count) => sum + BigInt(count[at]), 0n));
  return {
    server_read_bytes: toCounter(BigInt.asUintN(64, read)),
    server_write_bytes: toCounter(BigInt.asUintN(64, written)),
  };
}
