// A scripted model that speaks the four streaming APIs of the hosts.
import { createServer } from "node:http";

export const PORT = 8123;
export const ADDRESS = `http://127.0.0.1:${PORT}`;

/** The tools that a request offers, as {name, namespace}. */
export function toolsOf(request) {
  const loaded = Array.isArray(request.input) ? request.input.flatMap((item) => item.tools ?? []) : [];
  return [...(request.tools ?? []), ...loaded]
    .flatMap((tool) => tool.tools?.map((inner) => ({ ...inner, namespace: tool.name })) ?? tool.functionDeclarations ?? tool.function ?? tool)
    .map(({ name, type, namespace }) => ({ name: name ?? type, namespace }));
}

/** Every string in a request, which is what the model would read. */
export function textOf(value) {
  return typeof value === "object" && value ? Object.values(value).map(textOf).join("\n") : String(value);
}

// Each turns a call, or none, into the events of one reply.
const APIS = {
  messages(id, call) {
    const usage = { input_tokens: 1, output_tokens: 1 };
    const [content_block, delta] = call
      ? [{ type: "tool_use", id, name: call.name, input: {} }, { type: "input_json_delta", partial_json: JSON.stringify(call.input) }]
      : [{ type: "text", text: "" }, { type: "text_delta", text: "Finished." }];
    return [
      { type: "message_start", message: { id, type: "message", role: "assistant", model: "scripted", content: [], usage } },
      { type: "content_block_start", index: 0, content_block },
      { type: "content_block_delta", index: 0, delta },
      { type: "content_block_stop", index: 0 },
      { type: "message_delta", delta: { stop_reason: call ? "tool_use" : "end_turn" }, usage },
      { type: "message_stop" },
    ];
  },
  responses(id, call) {
    const target = { call_id: id, name: call?.name, namespace: call?.namespace };
    const item = !call
      ? { type: "message", id, role: "assistant", content: [{ type: "output_text", text: "Finished." }] }
      : typeof call.input === "string"
        ? { type: "custom_tool_call", ...target, input: call.input }
        : { type: "function_call", ...target, arguments: JSON.stringify(call.input) };
    return [
      { type: "response.created", response: { id } },
      { type: "response.output_item.done", item },
      { type: "response.completed", response: { id } },
    ];
  },
  streamGenerateContent(id, call) {
    const parts = [call ? { functionCall: { name: call.name, args: call.input } } : { text: "Finished." }];
    return [{ candidates: [{ content: { role: "model", parts }, finishReason: "STOP" }], usageMetadata: { totalTokenCount: 2 } }];
  },
  completions(id, call) {
    const chunk = (delta, finish_reason) => ({ id, object: "chat.completion.chunk", created: 0, model: "scripted", choices: [{ index: 0, delta, finish_reason }] });
    const said = call
      ? { tool_calls: [{ index: 0, id, type: "function", function: { name: call.name, arguments: JSON.stringify(call.input) } }] }
      : { content: "Finished." };
    return [chunk({ role: "assistant", ...said }, null), chunk({}, call ? "tool_calls" : "stop"), "[DONE]"];
  },
};

/**
 * Answers the main conversation with `calls`, one a turn. A call names its tool by the end of the
 * name, since each host has its own prefix. A subagent, known by `delegated` in its first words, is
 * told to finish. Every request goes to `record`.
 */
export function serve({ calls, delegated }, record) {
  const waiting = [...calls];
  let count = 0;
  return createServer(async (incoming, reply) => {
    const api = APIS[new URL(incoming.url, ADDRESS).pathname.split(/[/:]/).pop()];
    const body = Buffer.concat(await incoming.toArray()).toString();
    if (!api || incoming.method !== "POST") return reply.writeHead(404).end();
    const request = JSON.parse(body);
    const tools = toolsOf(request);
    const turns = request.messages ?? request.input ?? request.contents;
    const inSubagent = turns.some(
      (turn) => (turn.role === "user" || turn.type === "agent_message") && !/tool_result|functionResponse/.test(JSON.stringify(turn)) && textOf(turn).includes(delegated),
    );
    record({ inSubagent, request });
    const named = (tool) => tools.find(({ name }) => name === tool) ?? tools.find(({ name }) => name.endsWith(tool));
    const next = inSubagent ? named("complete_task") && ["complete_task", { result: "Finished." }] : tools.length > 0 && waiting.shift();
    const call = next ? { name: next[0], ...named(next[0]), input: next[1] } : undefined;
    reply.writeHead(200, { "content-type": "text/event-stream" });
    for (const event of api(`call_${++count}`, call)) {
      reply.write(`${event.type ? `event: ${event.type}\n` : ""}data: ${event === "[DONE]" ? event : JSON.stringify(event)}\n\n`);
    }
    reply.end();
  }).listen(PORT, "127.0.0.1");
}
