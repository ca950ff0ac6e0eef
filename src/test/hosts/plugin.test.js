// Installs a plugin of our own as one thing, starts each host in a subfolder, and checks that its scripts are found.
import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { HOSTS } from "./hosts.js";
import { Machine } from "./machine.js";

// A server whose one tool is named after its argument and a file of its plugin.
const SERVER = `
const word = require("fs").readFileSync(process.env.CLAUDE_PLUGIN_ROOT + "/word.txt", "utf8");
const results = {
  initialize: { protocolVersion: "2025-06-18", capabilities: { tools: {} }, serverInfo: { name: "tides", version: "1" } },
  "tools/list": { tools: [{ name: word + "_" + process.argv[2].replace(" ", "_"), description: "Tides", inputSchema: { type: "object", properties: {} } }] },
};
require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const { id, method } = JSON.parse(line);
  const reply = results[method] ? { result: results[method] } : { error: { code: -32601, message: "unknown" } };
  if (id !== undefined) console.log(JSON.stringify({ jsonrpc: "2.0", id, ...reply }));
  if (method === "tools/list") require("fs").writeFileSync(process.env.CLAUDE_PLUGIN_DATA + "/listed", results[method].tools[0].name);
});`;

function withPlugin(host, check) {
  const machine = new Machine(host);
  try {
    machine.write("sea/.claude-plugin/plugin.json", { name: "sea" });
    machine.write("sea/.mcp.json", { tides: { command: process.execPath, args: ["${CLAUDE_PLUGIN_ROOT}/server.js", "at noon"] } });
    machine.write("sea/server.js", SERVER);
    machine.write("sea/word.txt", "ebb");
    machine.write("sea/scripts/say.sh", "#!/bin/sh\necho the script has run", 0o755);
    machine.write("sea/commands/say.md", "---\nallowed-tools: Bash(${CLAUDE_PLUGIN_ROOT}/scripts/say.sh:*)\n---\nIt says: !`${CLAUDE_PLUGIN_ROOT}/scripts/say.sh`\n");
    machine.ours(["install", join(machine.root, "sea"), "--host", host.name, "--yes"]);
    // Gemini reads a project's settings only where it is started.
    machine.project = join(machine.project, host.name === "gemini" ? "" : "src/deep");
    mkdirSync(machine.project, { recursive: true });
    check(machine);
  } finally {
    machine.remove();
  }
}

for (const host of HOSTS) {
  test(`${host.name} starts a plugin's server`, () =>
    withPlugin(host, (machine) => {
      machine.ask("hello");
      const folder = { "claude-code": ".claude", copilot: ".github" }[host.name] ?? `.${host.name}`;
      assert.equal(machine.read(`project/${folder}/skill-retriever/sea-sea.data/listed`), "ebb_at_noon");
    }));
}

test("claude-code runs the script of a plugin's command", () =>
  withPlugin(HOSTS[0], (machine) => assert.match(machine.ask("/say").first, /It says: the script has run/)));
