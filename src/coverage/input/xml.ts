// Reads XML reports of any size: fast-xml-parser gets their structure, a small document at a time.
import { XMLParser } from "fast-xml-parser";
import { malformed } from "../model/faults.js";
import type { Chunks } from "./chunks.js";
import { scan } from "./scan.js";
import { type Bulk, type Piece, XmlCutter, type XmlShape } from "./xml-cutter.js";
import type { LineRecord } from "./xml-lines.js";
import { decodeEntities } from "./xml-lines.js";

export type { XmlShape };

/** An element as fast-xml-parser gives it with `preserveOrder`: its children under its name, attributes under `:@`. */
type Node = Record<string, unknown> & { ":@"?: Record<string, string>; "#text"?: string };

// Its own entity handling stays off, so nothing that a report declares can be expanded.
const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: "",
  parseTagValue: false,
  processEntities: false,
  jPath: false,
});

export class XmlElement {
  readonly name: string;
  private readonly content: readonly Node[];

  constructor(
    private readonly node: Node,
    private readonly bulks: readonly Bulk[],
  ) {
    this.name = Object.keys(node)[0] ?? "";
    const content = node[this.name];
    this.content = Array.isArray(content) ? content : [];
  }

  /** The element's own line records, without those of its children. */
  get lines(): readonly LineRecord[] {
    return this.bulk?.lines ?? [];
  }

  get text(): string {
    return decodeEntities(this.content.map((node) => node["#text"] ?? "").join(""));
  }

  attribute(name: string): string | undefined {
    const value = this.node[":@"]?.[name];
    return value && decodeEntities(value);
  }

  children(name?: string): XmlElement[] {
    return this.content
      .filter((node) => name === undefined || name in node)
      .map((node) => new XmlElement(node, this.bulks));
  }

  /** Returns a function that parses the deferred children, each as the root of `shape`. It keeps only their bytes in memory. */
  deferred(shape: XmlShape): () => XmlElement[] {
    return parsing(this.bulk?.deferred ?? [], shape);
  }

  private get bulk(): Bulk | undefined {
    return this.bulks[Number(this.node[":@"]?._)];
  }
}

/** Calls `visit` with the root element, once for each part that the document is cut into. */
export function readXml(chunks: Chunks, shape: XmlShape, visit: (root: XmlElement) => void): Promise<void> {
  const cutter = new XmlCutter(shape, (piece) => visit(parsePiece(piece)));
  return scan(chunks, (bytes, isLast) => cutter.feed(bytes, isLast));
}

/** Deferred elements hold only details, such as methods. If one is malformed, the details are dropped and the run goes on. */
function parsing(elements: readonly Buffer[], shape: XmlShape): () => XmlElement[] {
  return () => {
    const roots: XmlElement[] = [];
    try {
      new XmlCutter(shape, (piece) => roots.push(parsePiece(piece))).feed(Buffer.concat(elements), true);
      return roots;
    } catch {
      return [];
    }
  };
}

function parsePiece({ xml, bulks }: Piece): XmlElement {
  try {
    const [root = {}]: Node[] = parser.parse(xml);
    return new XmlElement(root, bulks);
  } catch {
    throw malformed("it is not valid XML");
  }
}
