// usage: SKILL_RETRIEVER=<command> LIBRARY_HOME=<home> node hook-delay.js <requests.jsonl>
// Measures the time from a prompt to the model's request in real hosts, with each kind of hook and with none.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { HOSTS } from "./hosts.js";
import { Machine } from "./machine.js";

const ROUNDS = 3;
const TURNS = 8;
const FILES = { "claude-code": "home/.claude/settings.json", codex: "home/.codex/hooks.json" };
const prompts = readFileSync(process.argv[2], "utf8").trim().split("\n").map((line) => JSON.parse(line).query);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The handler that stands in for the one that `setup` wrote. A server is not asked while debugging. */
const KINDS = {
  "no hook": () => [],
  "tool call": (handler) => [handler],
  "command, by pipe": (_, command) => [{ type: "command", command }],
  "command, by itself": (_, command) => [{ type: "command", command: `SKILL_RETRIEVER_DEBUG=1 ${command}` }],
};

function measure(host, kind, round) {
  const machine = new Machine(host, process.env.LIBRARY_HOME, "user");
  try {
    rmSync(join(machine.root, "data/conversations"), { recursive: true, force: true });
    machine.ours(["setup", host.name, "--hook"]);
    const settings = JSON.parse(machine.read(FILES[host.name]));
    const [group] = settings.hooks.UserPromptSubmit;
    group.hooks = KINDS[kind](group.hooks[0], `SKILL_RETRIEVER_HOME=${machine.root}/data ${process.env.SKILL_RETRIEVER} hook`);
    machine.write(FILES[host.name], settings);
    return machine.converse(prompts.slice(round * TURNS, (round + 1) * TURNS));
  } finally {
    machine.remove();
  }
}

for (const host of HOSTS.filter(({ name }) => name in FILES)) {
  const runs = Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const kind in KINDS) runs[kind].push(measure(host, kind, round));
  }
  for (const kind in KINDS) {
    const first = median(runs[kind].map(({ delays }) => delays[0]));
    const later = median(runs[kind].flatMap(({ delays }) => delays.slice(1)));
    const named = runs[kind].flatMap(({ last }) => last.match(/skill-retriever found a component/g) ?? []).length;
    console.log(`${host.name}, ${kind}: first prompt ${first} ms, later ones ${later} ms, ${named} suggestions`);
  }
}
