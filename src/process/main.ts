/** A top-level `await`, which CommonJS lacks. Without it, a program left waiting for nothing would exit with 0 and pass. */
export function runMain(main: () => Promise<void>): void {
  const stall = (): void => {
    console.error("This is a fault in testwarden: it stopped without an answer. Please report it.");
    process.exitCode = 2;
  };
  process.once("beforeExit", stall);
  void main().then(() => process.off("beforeExit", stall));
}
