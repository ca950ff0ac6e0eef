// Runs inside a new network namespace: brings up loopback, then the scripted model, then one host.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { networkInterfaces } from "node:os";
import { converse } from "./conversation.js";
import { serve } from "./model.js";

const TIME_LIMIT_MS = 240_000;
const { command, variables, input, conversation, script, log } = JSON.parse(readFileSync(process.argv[2], "utf8"));

execFileSync("ip", ["link", "set", "lo", "up"]);
if (Object.keys(networkInterfaces()).join() !== "lo") throw new Error("this namespace has more than loopback");
const record = (entry) => appendFileSync(log, JSON.stringify({ ...entry, time: Date.now() }) + "\n");
await once(serve(script, record), "listening");

const assignments = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
const stdio = conversation ? ["pipe", "pipe", "inherit"] : [input ? "pipe" : "ignore", "inherit", "inherit"];
const host = spawn("env", ["-i", ...assignments, ...command], { stdio, detached: true });
const stopAll = () => {
  try {
    process.kill(-host.pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
};
setTimeout(stopAll, TIME_LIMIT_MS);
process.on("exit", stopAll);
const exit = once(host, "exit");
if (conversation) await converse(host, conversation, record);
host.stdin?.end(input);
const [code] = await exit;
process.exit(code ?? 1);
