// Builds `enso.model`. The code that asks the model loads at its first use.
import { wrongType } from "../../app/base/text.ts";
import type { Invoke } from "../../app/commands/environment.ts";
import type { ModelRequest } from "../../app/commands/model.ts";
import type { Enso } from "../library/api.ts";
import type { ModelCaller, ModelClient } from "../model/client.ts";

function checked(value: unknown, method: string): string {
  if (typeof value !== "string") throw wrongType(`model.${method}`, "a string", value);
  return value;
}

function requestOf(method: string, prompt: unknown, { instruction }: { instruction?: unknown } = {}): ModelRequest {
  return {
    prompt: checked(prompt, method),
    ...(instruction !== undefined && { instruction: checked(instruction, method) }),
  };
}

export function modelObject(invoke: Invoke, enso: ModelCaller): Enso["model"] {
  const client = async (): Promise<ModelClient> => new (await import("../model/client.ts")).ModelClient(invoke, enso);
  return {
    describe: () => invoke("describeModel"),
    ask: async (prompt, options) => await (await client()).ask(requestOf("ask", prompt, options)),
    stream: async (prompt, options) => await (await client()).stream(requestOf("stream", prompt, options)),
    rewrite: async (text, instruction) =>
      await (await client()).rewrite(checked(text, "rewrite"), checked(instruction, "rewrite")),
    split: async (text) => await (await client()).split(checked(text, "split")),
  };
}
