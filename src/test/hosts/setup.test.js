// Sets Skill Retriever up in each host, and looks at what then reaches the model.
// SKILL_RETRIEVER is the installed command.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { HOSTS } from "./hosts.js";
import { Machine } from "./machine.js";

const EXAMPLES = fileURLToPath(new URL("../../../examples/catalogue", import.meta.url));
const TASK = "rename a column in Postgres without downtime";
const SUGGESTION = "skill-retriever found a component";

function setUp(context, host, scope, ...flags) {
  const machine = new Machine(host, undefined, scope);
  context.after(() => machine.remove());
  machine.ours(["add", EXAMPLES, "--name", "examples"]);
  const { files } = JSON.parse(machine.ours(["setup", host.name, "--scope", scope, "--json", ...flags]));
  /** Makes every entry start another program. */
  const repoint = (program) => {
    for (const file of files.map((shown) => join(machine.root, shown.startsWith("~/") ? `home/${shown.slice(2)}` : `project/${shown}`))) {
      writeFileSync(file, readFileSync(file, "utf8").replaceAll(/\/[^\s"']*\/bin\/skill-retriever/g, program));
    }
  };
  return { machine, repoint };
}

for (const host of HOSTS) {
  const trust = host.trustHook ?? [];

  test(`${host.name} has search and read from the first request after a slow start, and runs them unasked`, (context) => {
    const { machine, repoint } = setUp(context, host, "user");
    repoint(machine.write("slow/skill-retriever", `#!/bin/sh\n/bin/sleep 1.5\nexec '${process.env.SKILL_RETRIEVER}' "$@"\n`, 0o755));
    const { first, last } = machine.ask("hello", [
      host.tool("retrieve_components", { query: TASK }),
      host.tool("get_component", { component_id: "pdf-tables" }),
      host.tool("install_components", { component_ids: ["flaky-tests"], apply: true }),
    ]);
    assert.match(first, /Call it before work that takes special knowledge/);
    assert.match(first, /no install is needed/);
    assert.match(last, /1\. examples\/skill\/safe-migrations/);
    assert.ok(last.includes(readFileSync(join(EXAMPLES, "skills/pdf-tables/SKILL.md"), "utf8").trim().split("\n").at(-1)));
    // opencode asks before no tool, unless its user says so.
    assert.equal(existsSync(join(machine.project, "skill-retriever.lock.json")), host.name === "opencode");
  });

  test(`${host.name} gets components for itself once the user allows the install tool`, (context) => {
    const { machine } = setUp(context, host, "project");
    machine.ask("hello", [host.tool("install_components", { component_ids: ["flaky-tests"], apply: true })], host.allowInstall);
    assert.deepEqual(JSON.parse(machine.read("project/skill-retriever.lock.json")).components.map((item) => item.host), [host.name]);
    assert.match(host.skills(machine), /\/skills\/flaky-tests\//);
  });

  for (const scope of ["user", "project"]) {
    test(`${host.name} passes the hook's text on in ${scope} scope, and works when the program is gone`, (context) => {
      const { machine, repoint } = setUp(context, host, scope, "--hook");
      assert.match(machine.ask(TASK, [], trust).first, new RegExp(`${SUGGESTION}[^]*examples/skill/safe-migrations`));
      repoint(join(machine.root, "gone/skill-retriever"));
      const { status, first } = machine.ask(TASK, [], trust);
      assert.equal(status, 0);
      assert.ok(first.includes(TASK) && !first.includes(SUGGESTION));
    });
  }

  test(`${host.name} starts an installed server with the user's variables`, (context) => {
    const machine = new Machine(host, undefined, "project");
    context.after(() => machine.remove());
    const report = join(machine.root, "report");
    const script = machine.write("server.sh", `printf '%s|' "$SAME" "$RENAMED" "$@" > '${report}'`);
    const server = { command: "sh", args: [script, "--key=${SAME}", "${UNSET:-a b}", 'it\'s "`x`"'], env: { SAME: "${SAME}", RENAMED: "${env:OTHER}" } };
    machine.write("source/.mcp.json", { mcpServers: { "my server": server } });
    machine.ours(["add", join(machine.root, "source")]);
    machine.ours(["install", "my server", "--host", host.name, "--yes"]);
    machine.ask("hello", [], [], { SAME: "one", OTHER: "two" });
    assert.equal(machine.read("report"), 'one|two|--key=one|a b|it\'s "`x`"|');
  });
}

for (const host of HOSTS.filter((each) => each.find)) {
  test(`${host.name} offers the find prompt as a command`, (context) => {
    const { machine } = setUp(context, host, "user");
    const { first } = machine.ask(...host.find("knit a scarf"));
    assert.match(first, /Call skill-retriever's retrieve_components for the task/);
    assert.match(first, /knit a scarf/);
  });
}

for (const host of HOSTS.filter((each) => each.conversing)) {
  test(`${host.name} asks the running server about each prompt`, (context) => {
    const { machine } = setUp(context, host, "user", "--hook");
    const { last } = machine.converse(["thank you very much", TASK, TASK, "extract the tables from these PDF files"]);
    assert.deepEqual(last.match(/(?<=\n- examples\/skill\/)[\w-]+/g), ["safe-migrations", "pdf-tables"]);
  });
}

test("copilot can still read a project's settings that have the hook for Claude Code", (context) => {
  const { machine } = setUp(context, HOSTS.find(({ name }) => name === "copilot"), "project");
  machine.ours(["setup", "claude-code", "--scope", "project", "--hook"]);
  const { stdout, stderr } = machine.ask(TASK);
  assert.doesNotMatch(stdout + stderr, /could not be loaded/);
});
