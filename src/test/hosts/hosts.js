// How each real host is run offline, how the script makes it use things, and how it says what it has loaded.
//
//   tool(name, input)    the call of one of our tools
//   delegate(name)       the calls that start an agent and wait for it
//   skills(machine)      text with the folder of each skill that it has loaded
//   servers(machine)     the names of its MCP servers, none of which is started
//   hasCommand(machine)  a test of whether it has loaded a command's file; absent where commands are skills
//   allowInstall         the flags by which a user allows the install tool
//   conversing           the arguments with which it takes prompts from conversation.js
//   find(task)           what to ask for the slash command of our prompt
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { DELEGATED } from "./machine.js";
import { ADDRESS } from "./model.js";

const KEY = "made-up-key";
const PLATFORM = `linux-${process.arch}`;
const installed = (path) => fileURLToPath(new URL(`node_modules/${path}`, import.meta.url));

const claudeCode = {
  name: "claude-code",
  program: [installed(`@anthropic-ai/claude-code-${PLATFORM}/claude`)],
  variables: {
    ANTHROPIC_BASE_URL: ADDRESS,
    ANTHROPIC_API_KEY: KEY,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: "1",
    DISABLE_AUTOUPDATER: "1",
    DISABLE_TELEMETRY: "1",
  },
  prepare() {},
  headless: (prompt, flags) => [...flags, "-p", prompt],
  tool: (name, input) => [`mcp__skill-retriever__${name}`, input],
  delegate: (name) => [["Agent", { subagent_type: name, description: "errand", prompt: DELEGATED, run_in_background: false }]],
  allowInstall: ["--allowedTools=mcp__skill-retriever__install_components"],
  conversing: ["-p", "--input-format", "stream-json", "--output-format", "stream-json", "--verbose"],
  find: (task) => [`/mcp__skill-retriever__find ${task}`],
  loaded(machine) {
    const { stdout } = machine.ask("hello", [], ["--output-format", "stream-json", "--verbose", "--strict-mcp-config"]);
    return stdout.trim().split("\n").map(JSON.parse).find((event) => event.subtype === "init");
  },
  skills(machine) {
    // A skill that only the model may use is in the request, and one that only the user may use among the commands.
    const listed = [...machine.ask("hello").first.matchAll(/^- ([^\s:]+)/gm)].map((match) => match[1]);
    return [...this.loaded(machine).skills, ...listed].map((name) => `/skills/${name}/`).join("\n");
  },
  hasCommand(machine) {
    const commands = this.loaded(machine).slash_commands;
    return (file) => commands.includes(basename(file, ".md"));
  },
  servers: (machine) => [...machine.run(["mcp", "list"]).stdout.matchAll(/^(.+?): .* - /gm)].map((match) => match[1]),
  /** The settings as it has read them. No prompt is sent, and no hook runs. */
  settings(machine) {
    const text = JSON.stringify({ type: "control_request", request_id: "1", request: { subtype: "get_settings" } }) + "\n";
    const flags = ["--input-format", "stream-json", "--output-format", "stream-json", "--verbose", "--strict-mcp-config"];
    const { stdout } = machine.run(["-p", ...flags, "--settings", '{"disableAllHooks":true}'], { input: text });
    const { sources } = stdout.trim().split("\n").map(JSON.parse).find((event) => event.type === "control_response").response.response;
    return sources.find(({ source }) => source === `${machine.scope}Settings`)?.settings ?? {};
  },
};

const codex = {
  name: "codex",
  program: [process.execPath, installed("@openai/codex/bin/codex.js")],
  variables: { SCRIPTED_KEY: KEY },
  prepare(machine) {
    machine.write(
      "home/.codex/config.toml",
      `model_provider = "scripted"
check_for_update_on_startup = false
analytics.enabled = false
features = { plugins = false, apps = false }

[model_providers.scripted]
name = "scripted"
base_url = "${ADDRESS}/v1"
env_key = "SCRIPTED_KEY"
wire_api = "responses"

[projects."${machine.project}"]
trust_level = "trusted"
`,
    );
  },
  headless: (prompt, flags) => ["exec", ...flags, prompt],
  tool: (name, input) => ["exec", `text(await tools.mcp__skill_retriever__${name}(${JSON.stringify(input)}))`],
  delegate: (name) => [
    ["spawn_agent", { agent_type: name, task_name: name.replaceAll("-", "_"), message: DELEGATED, fork_turns: "none" }],
    ["wait_agent", {}],
  ],
  allowInstall: ["-c", 'mcp_servers.skill-retriever.tools.install_components.approval_mode="approve"'],
  conversing: ["app-server"],
  trustHook: ["--dangerously-bypass-hook-trust"],
  skills: (machine) => machine.ask("hello").first.replaceAll(/file: r\d+\//g, "/skills/"),
  servers: (machine) => JSON.parse(machine.run(["mcp", "list", "--json"]).stdout).map((server) => server.name),
};

const gemini = {
  name: "gemini",
  program: [process.execPath, installed("@google/gemini-cli/bundle/gemini.js")],
  variables: { GEMINI_API_KEY: KEY, GOOGLE_GEMINI_BASE_URL: ADDRESS, GEMINI_CLI_NO_RELAUNCH: "true" },
  prepare(machine) {
    machine.write("home/.gemini/trustedFolders.json", { [machine.project]: "TRUST_FOLDER" });
    machine.write("home/.gemini/settings.json", {
      general: { enableAutoUpdate: false, enableAutoUpdateNotification: false },
      privacy: { usageStatisticsEnabled: false },
      security: { auth: { selectedType: "gemini-api-key" } },
      telemetry: { enabled: false },
    });
  },
  headless: (prompt, flags) => ["--model", "gemini-2.5-pro", ...flags, "-p", prompt],
  tool: (name, input) => [`mcp_skill-retriever_${name}`, input],
  delegate: (name) => [["invoke_agent", { agent_name: name, prompt: DELEGATED }]],
  allowInstall: ["--allowed-tools=mcp_skill-retriever_install_components"],
  find: (task) => [`/find ${task}`],
  /** Stands in for the user, who is asked once about each agent of a project. */
  acknowledge(machine, agents) {
    const hashes = agents.map(({ name, text }) => [name, createHash("sha256").update(text).digest("hex")]);
    machine.write("home/.gemini/acknowledgments/agents.json", { [machine.project]: Object.fromEntries(hashes) });
  },
  skills: (machine) => machine.run(["skills", "list"]).stdout,
  hasCommand: (machine) => (file) => {
    // It has no list of commands. Headless, it refuses one with a shell block before anything runs.
    const name = `/${basename(file, ".toml")}`;
    const { first, stderr } = machine.run(gemini.headless(name, []));
    return first ? !first.includes(`\n${name}\n`) : /confirmation prompt|Blocked command/.test(stderr);
  },
  servers(machine) {
    const { stdout, stderr } = machine.run(["mcp", "list"]);
    return [...(stdout + stderr).matchAll(/^\S+ ([\w-]+): .* - /gm)].map((match) => match[1]);
  },
};

const copilot = {
  name: "copilot",
  program: [installed(`@github/copilot-${PLATFORM}/copilot`)],
  variables: {
    COPILOT_OFFLINE: "true",
    COPILOT_AUTO_UPDATE: "false",
    COPILOT_MODEL: "gpt-4.1",
    COPILOT_PROVIDER_BASE_URL: `${ADDRESS}/v1`,
    COPILOT_PROVIDER_API_KEY: KEY,
  },
  prepare(machine) {
    machine.write("home/.copilot/config.json", { trustedFolders: [machine.project] });
  },
  headless: (prompt, flags) => [...flags, "-p", prompt],
  tool: (name, input) => [`skill-retriever-${name}`, input],
  delegate: (name) => [["task", { agent_type: name, name: "errand", description: "errand", prompt: DELEGATED, mode: "sync" }]],
  allowInstall: ["--allow-tool=skill-retriever(install_components)"],
  skills: (machine) => JSON.parse(machine.run(["skill", "list", "--json"]).stdout).map((skill) => `${skill.path}/`).join("\n"),
  servers: (machine) => Object.keys(JSON.parse(machine.run(["mcp", "list", "--json"]).stdout).mcpServers),
};

const opencode = {
  name: "opencode",
  program: [installed(`opencode-${PLATFORM}/bin/opencode`)],
  variables: {
    OPENCODE_DISABLE_AUTOUPDATE: "1",
    OPENCODE_DISABLE_DEFAULT_PLUGINS: "1",
    OPENCODE_DISABLE_LSP_DOWNLOAD: "1",
    OPENCODE_DISABLE_MODELS_FETCH: "1",
    OPENCODE_DISABLE_SHARE: "1",
    OPENCODE_CONFIG_CONTENT: JSON.stringify({
      model: "scripted/one",
      provider: { scripted: { npm: "@ai-sdk/openai-compatible", models: { one: {} }, options: { baseURL: `${ADDRESS}/v1`, apiKey: KEY } } },
    }),
    npm_config_offline: "true",
    npm_config_registry: ADDRESS,
  },
  prepare() {},
  headless: (prompt, flags) => ["run", ...flags, prompt],
  tool: (name, input) => [`skill-retriever_${name}`, input],
  delegate: (name) => [["task", { subagent_type: name, description: "errand", prompt: DELEGATED }]],
  allowInstall: [],
  find: (task) => [task, [], ["--command", "skill-retriever:find"]],
  configuration: (machine) => JSON.parse(machine.run(["debug", "config"]).stdout),
  skills: (machine) => JSON.parse(machine.run(["debug", "skill"]).stdout).map((skill) => skill.location).join("\n"),
  hasCommand(machine) {
    const { command } = this.configuration(machine);
    return (file) => Boolean(command[basename(file, ".md")]?.description);
  },
  servers(machine) {
    return Object.keys(this.configuration(machine).mcp);
  },
};

export const HOSTS = [claudeCode, codex, gemini, copilot, opencode];
