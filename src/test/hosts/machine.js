// A throw-away machine: a home, a project, Skill Retriever and one host.
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, cpSync, mkdirSync, mkdtempSync, openSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { textOf, toolsOf } from "./model.js";

/** The task that the script hands to a subagent. */
export const DELEGATED = "Delegated errand: say that you are here.";

const ENTRY = fileURLToPath(new URL("namespace.js", import.meta.url));
// Someone who is not root gets the namespace by way of a user namespace.
const UNSHARE = process.getuid() === 0 ? ["--net"] : ["--net", "--map-root-user"];

// All that a host finds on its PATH, so it cannot start the npx or docker that a component names.
const PROGRAMS = ["sh", "bash", "git", "uname", "which", "cat"];

export class Machine {
  /** `catalogue` is a home of Skill Retriever to start from, and `scope` where things are put. */
  constructor(host, catalogue, scope = "project") {
    this.host = host;
    this.scope = scope;
    this.root = realpathSync(mkdtempSync(join(tmpdir(), "skill-retriever-")));
    this.project = join(this.root, "project");
    this.variables = { HOME: join(this.root, "home"), TMPDIR: join(this.root, "tmp"), LANG: "C.UTF-8", PATH: join(this.root, "bin"), DO_NOT_TRACK: "1" };
    for (const folder of [this.project, this.variables.HOME, this.variables.TMPDIR, this.variables.PATH]) mkdirSync(folder);
    for (const program of PROGRAMS) symlinkSync(execFileSync("sh", ["-c", `command -v ${program}`], { encoding: "utf8" }).trim(), join(this.variables.PATH, program));
    if (catalogue) cpSync(catalogue, join(this.root, "data"), { recursive: true });
    execFileSync("git", ["init", "--quiet"], { cwd: this.project, env: this.variables });
    host.prepare(this);
  }

  write(path, content, mode = 0o644) {
    const file = join(this.root, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content), { mode });
    return file;
  }

  read(path) {
    return readFileSync(join(this.root, path), "utf8");
  }

  /** Runs Skill Retriever, and fails unless it exits with one of `codes`. */
  ours(words, { codes = [0], input } = {}) {
    const env = { ...this.variables, SKILL_RETRIEVER_HOME: join(this.root, "data") };
    const run = spawnSync(process.env.SKILL_RETRIEVER, words, { cwd: this.project, env, input, encoding: "utf8", maxBuffer: 1 << 28 });
    if (!codes.includes(run.status)) throw new Error(`${words.join(" ")}: ${run.error ?? ""}${run.stdout}${run.stderr}`);
    return run.stdout;
  }

  /** Runs the host with only loopback and only its own variables, and tells what the model was sent. */
  run(words, { calls = [], input, conversation, variables } = {}) {
    const log = this.write("requests.jsonl", "");
    const job = this.write("job.json", {
      command: [...this.host.program, ...words],
      variables: { ...this.variables, ...this.host.variables, ...variables },
      script: { calls, delegated: DELEGATED },
      input,
      conversation,
      log,
    });
    // Some hosts cut their output short when it is a pipe.
    const files = ["stdout", "stderr"].map((name) => openSync(join(this.root, name), "w"));
    const env = { PATH: "/usr/sbin:/sbin:/usr/bin:/bin" };
    const { status } = spawnSync("unshare", [...UNSHARE, process.execPath, ENTRY, job], { cwd: this.project, env, stdio: ["ignore", ...files] });
    files.forEach((file) => closeSync(file));
    const entries = this.read("requests.jsonl").split("\n").filter(Boolean).map(JSON.parse);
    const isTurn = (entry) => entry.request && !entry.inSubagent && toolsOf(entry.request).length > 0;
    const requests = entries.filter(isTurn).map((entry) => entry.request);
    return {
      status,
      stdout: this.read("stdout"),
      stderr: this.read("stderr"),
      requests,
      first: textOf(requests[0] ?? ""),
      last: textOf(requests.at(-1) ?? ""),
      delays: entries.flatMap((entry, i) => (entry.prompt ? [entries.slice(i).find(isTurn)?.time - entry.time] : [])),
      subagents: entries.filter((entry) => entry.inSubagent).map((entry) => entry.request),
    };
  }

  /** One headless turn, in which the model makes `calls`. */
  ask(prompt, calls = [], flags = [], variables = {}) {
    const turn = this.run(this.host.headless(prompt, flags), { calls, variables });
    if (turn.requests.length === 0) throw new Error(`${this.host.name} never called the model:\n${turn.stdout}${turn.stderr}`.slice(0, 3000));
    return turn;
  }

  /** A turn for each prompt. `delays` has the milliseconds from each to the model's request. */
  converse(prompts) {
    const run = this.run(this.host.conversing, { conversation: { host: this.host.name, prompts } });
    if (run.delays.filter(Number.isFinite).length < prompts.length) throw new Error(`${this.host.name} missed a turn:\n${run.stderr}`.slice(0, 3000));
    return run;
  }

  remove() {
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}
