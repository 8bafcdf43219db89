// `node wasi.mjs PROGRAM.wasm [ARGUMENT...]` runs a WASI program, which may read the workspace at its usual path.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const workspace = fileURLToPath(new URL("../..", import.meta.url));
const wasi = new WASI({
  version: "preview1",
  args,
  // A panic aborts, so captured output would never be shown.
  env: { ...process.env, RUST_TEST_NOCAPTURE: "1" },
  preopens: { [workspace]: workspace },
  returnOnExit: true,
});
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), { wasi_snapshot_preview1: wasi.wasiImport });
process.exitCode = wasi.start(instance);
