// `node wasi.mjs PROGRAM.wasm [ARGUMENT...]` runs a WASI program, which may read the workspace at its usual path.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { WASI } from "node:wasi";

// With these calls on, Node 20 itself crashes at the end of a program whose memory has grown large.
setFlagsFromString("--no-turbo-fast-api-calls");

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

// For a C library without thread functions. As in those that have them, no thread can start.
const NOT_SUPPORTED = 58;
const env = {
  pthread_attr_init: () => 0,
  pthread_attr_setstacksize: () => 0,
  pthread_attr_destroy: () => 0,
  pthread_create: () => NOT_SUPPORTED,
  pthread_join: () => NOT_SUPPORTED,
  pthread_detach: () => NOT_SUPPORTED,
};

const imports = { wasi_snapshot_preview1: wasi.wasiImport, env };
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), imports);
process.exitCode = wasi.start(instance);
