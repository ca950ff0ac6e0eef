// Gives a running host one prompt after another, as a user would in its window.
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";

const PAUSE_MS = 1_000;

// Each opens a conversation, and returns the function that takes it one turn further.
const DIALECTS = {
  "claude-code": async (send, until) => (text) => {
    send({ type: "user", message: { role: "user", content: text } });
    return until((event) => event.type === "result");
  },
  async codex(send, until) {
    let id = 0;
    const call = async (method, params) => {
      send({ id: ++id, method, params });
      const { result, error } = await until((event) => event.id === id);
      if (error) throw new Error(`${method}: ${error.message}`);
      return result;
    };
    await call("initialize", { clientInfo: { name: "test", version: "1" } });
    send({ method: "initialized" });
    // Stands in for the user, who is asked once about each hook.
    const { data } = await call("hooks/list", {});
    const value = Object.fromEntries(data.flatMap(({ hooks }) => hooks).map(({ key, currentHash }) => [key, { trusted_hash: currentHash }]));
    await call("config/value/write", { keyPath: "hooks.state", value, mergeStrategy: "upsert" });
    const { thread } = await call("thread/start", {});
    return async (text) => {
      await call("turn/start", { threadId: thread.id, input: [{ type: "text", text }] });
      await until((event) => event.method === "turn/completed");
    };
  },
};

/** Tells `record` when each prompt is sent. */
export async function converse(child, { host, prompts }, record) {
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const until = async (isWanted) => {
    for (;;) {
      const { value, done } = await lines.next();
      if (done) throw new Error(`${host} ended within the conversation`);
      const event = JSON.parse(value);
      if (isWanted(event)) return event;
    }
  };
  const turn = await DIALECTS[host]((message) => child.stdin.write(JSON.stringify(message) + "\n"), until);
  for (const prompt of prompts) {
    record({ prompt });
    await turn(prompt);
    await pause(PAUSE_MS);
  }
}
