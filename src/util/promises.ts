/** Work that runs ahead and fails only where it is awaited, so that the same inputs always give the same error. */
export function inBackground<Value>(work: Value | Promise<Value>): Promise<Value> {
  const promise = Promise.resolve(work);
  promise.catch(() => {});
  return promise;
}
