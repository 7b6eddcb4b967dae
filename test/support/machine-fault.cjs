// Loaded into the command with --require, so that a test chooses the very moment at which the machine fails.
// MACHINE_FAULT is JSON. Changes to files are counted, across threads, in the file `tally`.
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");

const { kind, at, tally, mounts, file, refusals } = JSON.parse(process.env.MACHINE_FAULT);
const real = { ...fs };
const failure = (code) => Object.assign(new Error(code), { code });

function isDue() {
  real.writeSync(counter, ".");
  return real.fstatSync(counter).size >= at;
}
const counter = tally && real.openSync(tally, "a");

for (const name of tally ? ["writeFileSync", "renameSync", "rmSync"] : []) {
  fs[name] = (path, ...rest) => {
    const writes = name === "writeFileSync";
    if ((writes || kind === "kill") && isDue()) {
      if (writes) real.writeFileSync(path, rest[0].slice(0, rest[0].length >> 1));
      if (kind === "full disk") throw failure("ENOSPC");
      process.kill(process.pid, "SIGKILL");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
    }
    return real[name](path, ...rest);
  };
}

// As Windows does while another program has the file open.
let refused = 0;
for (const name of kind === "file in use" ? ["renameSync", "rmSync"] : []) {
  fs[name] = (...args) => {
    if (args.some((it) => String(it).endsWith(file)) && refused++ < refusals) throw failure("EBUSY");
    return real[name](...args);
  };
}

if (mounts)
  fs.readFileSync = (path, ...rest) =>
    path === "/proc/self/mounts" ? Buffer.from(mounts) : real.readFileSync(path, ...rest);

const brokenLocks = {
  "no locks": () => {
    throw failure("ENOLCK");
  },
  "locks that do nothing": () => {},
};
if (kind in brokenLocks) {
  process.dlopen = (module) => {
    module.exports = { tryLock: brokenLocks[kind] };
  };
}

syncBuiltinESMExports();
