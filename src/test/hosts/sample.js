// Draws components from the library, and installs them as an agent would.
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";

/** Calls one tool many times in one run of the server. A reply's id is the index of its input. */
export function callAll(machine, name, inputs) {
  const calls = inputs.map((input, id) => JSON.stringify({ jsonrpc: "2.0", id, method: "tools/call", params: { name, arguments: input } }));
  return machine.ours(["serve"], { input: calls.join("\n") }).trim().split("\n").map(JSON.parse);
}

/** The ids of one type, in an order that depends only on the seed. */
export function shuffled(machine, type, seed) {
  const rank = (id) => createHash("sha256").update(`${seed} ${id}`).digest("hex");
  const ids = JSON.parse(machine.ours(["list", "--type", type, "--json"])).map((component) => component.id);
  return ids.sort((a, b) => rank(a).localeCompare(rank(b)));
}

/**
 * Installs from the front of `ids` until `size` are in place or none is left. A component that clashes
 * with an earlier one is passed over. One that the host cannot take is returned with its reason.
 */
export function install(machine, ids, size) {
  const installed = [];
  const refused = [];
  while (installed.length < size && ids.length > 0) {
    const batch = ids.splice(0, size - installed.length);
    const inputs = batch.map((id) => ({ component_ids: [id], host: machine.host.name, scope: machine.scope, apply: true }));
    for (const { id, result } of callAll(machine, "install_components", inputs)) {
      const blockers = result.content[0].text.match(/^Blocked: .*/gm) ?? [];
      if (!result.isError) installed.push(batch[id]);
      else if (blockers.length === 0) throw new Error(result.content[0].text);
      else if (!blockers.some((line) => /conflict|exists, and|another value/.test(line))) refused.push(blockers[0]);
    }
  }
  const lock = machine.scope === "user" ? "data/installed.json" : "project/skill-retriever.lock.json";
  const items = existsSync(join(machine.root, lock)) ? JSON.parse(machine.read(lock)).components : [];
  const top = machine.scope === "user" ? "home" : "project";
  const described = (item) => {
    const file = item.files.find(({ path }) => !path.includes("/skill-retriever/"))?.path;
    return { ...item, file, text: file ? machine.read(`${top}/${file}`) : item.entries[0].addition.value };
  };
  return { items: items.filter((item) => installed.includes(item.id)).map(described), refused };
}
