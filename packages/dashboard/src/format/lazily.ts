/** Makes a value when it is first asked for. `Intl` objects would slow the start of the page. */
export function lazily<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return (): Value => {
    value ??= make();
    return value;
  };
}
