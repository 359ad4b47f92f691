import { once } from "node:events";
import { basename } from "node:path";
import { opened } from "./applications.ts";
import { until } from "./until.ts";

/** KeePassXC on an unlocked database, with its one entry chosen. */
export async function keePassXC(desktop, password) {
  const key = desktop.file("key-*", "a key file");
  const database = `${key}.kdbx`;
  await desktop.run("keepassxc-cli", [
    "db-create",
    "--quiet",
    "--set-key-file",
    key,
    "--decryption-time",
    "100",
    database,
  ]);
  const add = ["add", "--quiet", "--no-password", "--key-file", key, "--password-prompt", database, "Bank"];
  const adding = desktop.spawn("keepassxc-cli", add, { stdio: ["pipe", "ignore", "ignore"] });
  adding.stdin.end(`${password}\n`);
  await once(adding, "exit");

  const config = desktop.file("keepassxc-*.ini", "[General]\nSingleInstance=false\nUpdateCheckMessageShown=true\n");
  const flags = ["--config", config, "--localconfig", `${config}.local`, "--keyfile", key, "--pw-stdin", database];
  const process = desktop.spawn("keepassxc", flags, { stdio: ["pipe", "ignore", "ignore"] });
  process.stdin.end("\n");
  const application = await opened(desktop, process, `(${basename(database)}|Passwords) - KeePassXC`);
  await until("the entry to be chosen", async () => {
    await desktop.xdotool("key", "ctrl+f", "Down", "ctrl+c");
    return (await desktop.clipboard()) === password;
  });
  return application;
}
