// Terminal colours. Whether to use them is the caller's decision, so that renderers stay pure.

export type Painter = Record<"red" | "green" | "yellow" | "dim" | "bold", (text: string) => string>;

export function painter(colour: boolean): Painter {
  const style = (on: number, off: number) => (text: string) => (colour ? `\x1b[${on}m${text}\x1b[${off}m` : text);
  return { red: style(31, 39), green: style(32, 39), yellow: style(33, 39), dim: style(2, 22), bold: style(1, 22) };
}
