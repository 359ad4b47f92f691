/** Keeps the values that were last used. Each that it forgets is released. */
export class Recent<Value> {
  readonly #values = new Map<string, Value>();
  readonly #most: number;
  readonly #release: (value: Value) => void;

  constructor(most: number, release: (value: Value) => void) {
    this.#most = most;
    this.#release = release;
  }

  get(key: string): Value | undefined {
    const value = this.#values.get(key);
    if (value !== undefined && this.#values.delete(key)) this.#values.set(key, value);
    return value;
  }

  set(key: string, value: Value): Value {
    this.#forget(key);
    this.#values.set(key, value);
    if (this.#values.size > this.#most) this.#forget(this.#values.keys().next().value as string);
    return value;
  }

  #forget(key: string): void {
    const value = this.#values.get(key);
    if (value !== undefined && this.#values.delete(key)) this.#release(value);
  }
}
