/**
 * The window classes and programs of well-known password managers. At a copy chord they copy the current entry's
 * password, and not all of them mark that as a secret.
 */
export const passwordManagers: readonly string[] = [
  "keepassxc",
  "org.keepassxc.keepassxc",
  "keepass",
  "keepass2",
  "keepassx",
  "1password",
  "bitwarden",
  "enpass",
  "seahorse",
  "org.gnome.world.secrets",
];

export function isPasswordManager(classes: readonly string[]): boolean {
  return classes.some((name) => passwordManagers.includes(name));
}
