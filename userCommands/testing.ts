// The public module "enso/testing": a fake `enso` object for unit tests, with no effect on the real desktop.

import { quote } from "../app/base/text.ts";
import { buildCatalogue, type Catalogue } from "../app/commands/catalogue.ts";
import { emptyFakeState, type FakeState, fakeEnvironment } from "../app/commands/fakeEnvironment.ts";
import type { ModelAccess, ModelRequest } from "../app/commands/model.ts";
import type { Answer, Question } from "../app/overlay/question.ts";
import { type Content, toContent } from "../app/platform/content.ts";
import { DEFAULT_CONTEXT } from "../app/settings/model.ts";
import * as builtIns from "./builtin/index.ts";
import { type Command, infoOf } from "./host/definitions/command.ts";
import { Registry } from "./host/definitions/registry.ts";
import { ensoObject, invokeDirectly } from "./host/ensoObject.ts";
import { createExecute } from "./host/run.ts";
import type { Enso } from "./library/api.ts";

export interface Setup extends Partial<Pick<FakeState, "applications" | "windows">> {
  selection?: string | Content;
  clipboard?: string | Content;
  /**
   * The answers to the questions, in order: text for `prompt`, a boolean for `confirm`, an item's title for `choose`.
   */
  answers?: readonly (string | boolean)[];
  /** A module of `cmd_…` exports, which `execute` can then run as well as the built-in commands. */
  commands?: object;
  /** The language model's answers in order, or a function that makes each. An `Error` fails its request. By default there is no model. */
  model?: readonly (string | Error)[] | ((request: ModelRequest) => string);
  signal?: AbortSignal;
}

export interface TestEnso extends Enso {
  /** The current selection and clipboard, and a record of everything shown, asked, opened and launched. */
  world: FakeState;
}

function answerTo(question: Question, given: string | boolean | undefined): Answer {
  if (given === undefined) throw new Error(`The test has no answer left for ${quote(question.question)}.`);
  if (question.type === "text") return String(given) || (question.default ?? "");
  const wanted = typeof given === "string" ? given : given ? "yes" : "no";
  const index = question.items.findIndex(({ title }) => title === wanted);
  if (index < 0) throw new Error(`${quote(wanted)} is none of the choices of ${quote(question.question)}.`);
  return index;
}

function scriptedModel(script: NonNullable<Setup["model"]>, world: FakeState): ModelAccess {
  return {
    describeModel: () => ({ name: "test", host: "localhost", context: DEFAULT_CONTEXT }),
    routeModelRequest(request) {
      const count = world.modelRequests.push(request);
      const answer = typeof script === "function" ? script(request) : script[count - 1];
      if (typeof answer === "string") return { answer };
      throw answer ?? new Error(`The test has no answer left for the prompt ${quote(request.prompt)}.`);
    },
  };
}

async function commandsOf(exports: object): Promise<Map<string, Command>> {
  const registry = new Registry();
  await registry.add({ exports: builtIns, docComments: {}, builtIn: true });
  await registry.add({ exports: { ...exports }, docComments: {}, builtIn: false });
  const { commands, problems } = await registry.resolveAll();
  if (problems.length > 0) throw new Error(problems.map(({ cause }) => cause).join("\n"));
  return commands;
}

export function testEnso(setup: Setup = {}): TestEnso {
  const {
    selection = {},
    clipboard = {},
    applications = [],
    windows = [],
    signal = new AbortController().signal,
  } = setup;
  const world: FakeState = {
    ...emptyFakeState(),
    selection: toContent(selection, "selection"),
    clipboard: toContent(clipboard, "clipboard"),
    applications,
    windows,
  };
  const answers = [...(setup.answers ?? [])];
  let catalogue: Catalogue = buildCatalogue([]);
  let loading: Promise<Map<string, Command>> | undefined;
  const invoke = invokeDirectly({
    ...fakeEnvironment(
      world,
      () => catalogue,
      (question) => answerTo(question, answers.shift()),
    ),
    ...(setup.model && scriptedModel(setup.model, world)),
  });

  const execute: Enso["execute"] = async (line) => {
    loading ??= commandsOf(setup.commands ?? {});
    const commands = await loading;
    catalogue = buildCatalogue([...commands.values()].map(infoOf));
    return createExecute({ commands, invoke, signal, depth: 0, withoutOverlay: true })(line);
  };
  return Object.assign(ensoObject(invoke, signal, "test", { execute, confirmSending: async () => {} }).enso, { world });
}
