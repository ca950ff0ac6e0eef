// Runs inside a new network namespace: brings up loopback, then the scripted model, then one host.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { networkInterfaces } from "node:os";
import { serve } from "./model.js";

const TIME_LIMIT_MS = 240_000;
const { command, variables, input, script, log } = JSON.parse(readFileSync(process.argv[2], "utf8"));

execFileSync("ip", ["link", "set", "lo", "up"]);
if (Object.keys(networkInterfaces()).join() !== "lo") throw new Error("this namespace has more than loopback");
await once(serve(script, (entry) => appendFileSync(log, JSON.stringify(entry) + "\n")), "listening");

const assignments = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
const host = spawn("env", ["-i", ...assignments, ...command], { stdio: [input ? "pipe" : "ignore", "inherit", "inherit"], detached: true });
host.stdin?.end(input);
const stopAll = () => {
  try {
    process.kill(-host.pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
};
setTimeout(stopAll, TIME_LIMIT_MS);
const [code] = await once(host, "exit");
stopAll();
process.exit(code ?? 1);
