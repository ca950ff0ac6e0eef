// Installs a seeded sample of the library for each host, and asks the host what it has loaded.
// SKILL_RETRIEVER is the command, and LIBRARY_HOME a home with the public library indexed.
// SEED, SIZE and ROUNDS draw other or more samples, and SCOPE=user installs them in the home.
import assert from "node:assert/strict";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { HOSTS } from "./hosts.js";
import { Machine } from "./machine.js";
import { textOf, toolsOf } from "./model.js";
import { callAll, install, shuffled } from "./sample.js";

const { LIBRARY_HOME, SEED = "1", SIZE = "20", ROUNDS = "1", SCOPE = "project" } = process.env;

const headerOf = (item) => item.text.match(/^---[^]*?\n---|^name = .*/)?.[0] ?? "";
const field = (item, key) => headerOf(item).match(new RegExp(`^${key}(?::| =) *(['"]?)(.*?)\\1 *\\r?$`, "m"))?.[2];
const letters = (text) => text.replace(/[^\p{L}\p{N}]+/gu, "");

/** Whether a text has the end of a component's body, whatever escaping or markup it went through. */
function quotes(text, item) {
  const lines = item.text.replace(/<!--[^]*?-->/g, "").split("\n").filter((line) => letters(line).length > 12 && !line.includes("\\"));
  return lines.slice(-3).every((line) => letters(text).includes(letters(line)));
}

function asSkills(machine) {
  const listing = machine.host.skills(machine);
  return (item) => listing.includes(`/skills/${basename(dirname(item.file))}/`);
}

/** A file's name that a glob matches. */
const example = (glob) => glob.replace(/\{([^,}]*)[^}]*}/g, "$1").replace(/\*\*\//g, "").replace(/\[(.)[^\]]*]/g, "$1").replace(/\*+|\?/g, "x");

// Each is given the installed items, and returns a test of whether the host has loaded one.
const LOADED = {
  skill: asSkills,

  command(machine) {
    if (!machine.host.hasCommand) return asSkills(machine);
    const has = machine.host.hasCommand(machine);
    return (item) => has(item.file);
  },

  agent(machine, items) {
    const { host } = machine;
    const name = (item) => (host.name !== "opencode" && field(item, "name")) || basename(item.file).split(".")[0];
    host.acknowledge?.(machine, items.map((item) => ({ name: name(item), text: item.text })));
    const { subagents } = machine.ask("hello", items.flatMap((item) => host.delegate(name(item))));
    // Copilot keeps some agents for the user to pick, as their authors ask.
    const pickedOnly = (item) => host.name === "copilot" && field(item, "disable-model-invocation") === "true";
    const started = (item) => (pickedOnly(item) ? machine.ask("hello", [], ["--agent", basename(item.file, ".agent.md")]).requests : subagents);
    // Offline, an agent that asks only for the web or for MCP servers has no tool.
    const mayRead = (item) => !/read: deny/.test(headerOf(item)) && (!/^tools:/m.test(headerOf(item)) || /\b(read|read_file|codebase)\b/i.test(headerOf(item).split(/^tools:/m)[1].split(/^\w/m)[0]));
    const hasTools = (request, item) => toolsOf(request).length > 0 || !mayRead(item);
    return (item) => started(item).some((request) => quotes(textOf(request), item) && hasTools(request, item));
  },

  rule(machine, items) {
    const isSkill = (item) => item.file?.endsWith("/SKILL.md");
    const listed = items.some(isSkill) && asSkills(machine);
    const scoped = items.filter((item) => !isSkill(item) && item.body_tokens > 0);
    const firstGlob = (item) => item.text.match(/^paths:[\s[-]*['"]?([^'"\n]+)/m)[1];
    const reads = machine.host.name === "claude-code" ? scoped.map((item) => ["Read", { file_path: machine.write(join("project", example(firstGlob(item))), "x") }]) : [];
    const { first, last } = machine.ask("hello", reads);
    const body = (item) => ({ ...item, text: item.text.replace(headerOf(item), "") });
    return (item) =>
      isSkill(item)
        ? listed(item)
        : scoped.includes(item)
          ? !quotes(first, body(item)) && (reads.length > 0 ? quotes(last, body(item)) : first.includes(basename(item.file)))
          : quotes(first, body(item));
  },

  mcp(machine) {
    const names = machine.host.servers(machine);
    return (item) => names.includes(item.entries[0].addition.keys[1]);
  },

  hook: inSettings,
  setting: inSettings,
};

function inSettings(machine) {
  const settings = machine.host.settings(machine);
  const has = ({ keys, item, value }) => {
    const there = keys.reduce((node, key) => node?.[key], settings);
    // The host passes over the labels that some authors give a group of hooks.
    const isLabel = (key, written) => "hooks" in written && (key === "id" || key === "description");
    const agrees = (read, written) =>
      typeof written === "object" && written
        ? Object.entries(written).every(([key, inner]) => isLabel(key, written) || agrees(read?.[key], inner))
        : isDeepStrictEqual(read, written);
    return (item ? (there ?? []) : [there]).some((read) => agrees(read, value));
  };
  return (item) => item.entries.every((entry) => has(entry.addition));
}

/** Claude Code runs a setting such as apiKeyHelper when it starts, and a stranger's code is never run here. */
function withoutHelpers(machine, ids) {
  const replies = callAll(machine, "get_component", ids.map((id) => ({ component_id: id })));
  return ids.filter((id, index) => !/Helper"|AuthRefresh"|CredentialExport"/.test(replies[index].result.content[0].text));
}

for (const host of HOSTS) {
  for (const type of Object.keys(LOADED).filter((each) => LOADED[each] !== inSettings || host.settings)) {
    test(`${host.name} loads the library's ${type}s`, { skip: !LIBRARY_HOME }, (context) => {
      const failed = [];
      const refusals = [];
      let tried = 0;
      let ids;
      for (let round = 0; round < Number(ROUNDS) && ids?.length !== 0; round++) {
        const machine = new Machine(host, LIBRARY_HOME, SCOPE);
        try {
          ids ??= type === "setting" ? withoutHelpers(machine, shuffled(machine, type, SEED)) : shuffled(machine, type, SEED);
          const { items, refused } = install(machine, ids, Number(SIZE));
          refusals.push(...refused);
          if (items.length === 0) continue;
          const loaded = LOADED[type](machine, items);
          failed.push(...items.filter((item) => !loaded(item)).map((item) => item.id));
          tried += items.length;
        } finally {
          machine.remove();
        }
      }
      context.diagnostic(`${tried - failed.length} of ${tried} loaded, ${refusals.length} refused by install`);
      [...failed, ...refusals].forEach((line) => context.diagnostic(line));
      assert.ok(tried >= Number(SIZE), `only ${tried} could be installed`);
      assert.ok(failed.length <= 0.02 * tried, `not loaded: ${failed.join(", ")}`);
    });
  }
}
