// Talks to the installed server through the official TypeScript client.
// SKILL_RETRIEVER is the command, and LIBRARY_HOME a home with the public library indexed.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { getEncoding } from "js-tiktoken";

const home = mkdtempSync(join(tmpdir(), "skill-retriever-"));
const client = new Client({ name: "acceptance", version: "1" });
const cl100k = getEncoding("cl100k_base");
const tokens = (text) => cl100k.encode(text, [], []).length;

async function call(name, args) {
  const result = await client.callTool({ name, arguments: args });
  assert.equal(result.isError, false, result.content[0].text);
  assert.equal(result.structuredContent, undefined);
  return result.content[0].text;
}

const search = async (args) => JSON.parse(await call("retrieve_components", { ...args, format: "json" }));

before(async () => {
  cpSync(process.env.LIBRARY_HOME, home, { recursive: true });
  const env = { SKILL_RETRIEVER_HOME: home, HOME: home };
  await client.connect(new StdioClientTransport({ command: process.env.SKILL_RETRIEVER, args: ["serve"], env, cwd: home }));
});

after(async () => {
  await client.close();
  rmSync(home, { recursive: true });
});

test("the tool list is annotated and costs under 1,200 tokens", async () => {
  const { tools } = await client.listTools();
  assert.ok(tools.some((tool) => tool.name === "retrieve_components"));
  assert.ok(tools.every((tool) => typeof tool.annotations.readOnlyHint === "boolean"));
  assert.ok(tokens(JSON.stringify(tools)) < 1200);
  assert.match(client.getInstructions(), /once per need/);
});

test("parallel searches each get a sensible answer", async () => {
  const needs = {
    "fill in a PDF form": /pdf/,
    "write a Helm chart for a Kubernetes service": /helm/,
    "find the root cause of a failing test before fixing it": /debug/,
    "take payments with Stripe webhooks": /stripe/,
  };
  await Promise.all(
    Object.entries(needs).map(async ([query, expected]) => {
      const { components } = await search({ query });
      assert.match(components.slice(0, 3).map((hit) => hit.id).join(" "), expected);
    }),
  );
});

test("a second tokenizer agrees that replies fit their budgets", async () => {
  for (const token_budget of [150, 333, 1000, 2000]) {
    const args = { query: "review a React app for accessibility and performance", token_budget };
    const text = await call("retrieve_components", args);
    const json = await search(args);
    assert.equal(json.context, text);
    assert.equal(json.cache_hit, true);
    assert.equal(json.total_tokens, tokens(text));
    assert.ok(json.components.length > 0 && tokens(text) <= token_budget);
    assert.ok(tokens(await call("get_component", { component_id: json.components[0].id, token_budget })) <= token_budget);
  }
});

test("a result can be explained and selected by its retrieval id", async () => {
  const { retrieval_id, components } = await search({ query: "test driven development in Python" });
  const component_id = components[0].id;
  const explanation = JSON.parse(await call("explain", { component_id, retrieval_id, format: "json" }));
  assert.equal(explanation.score, components[0].score);
  assert.match(await call("record_selection", { component_ids: [component_id], retrieval_id }), /Recorded/);
});
