// The ways a report can be unreadable, and the limits past which it is refused.

/** Each is far above what real projects produce. */
export const LIMITS = {
  /** The size of one report, decompressed. */
  bytes: 2 * 1024 ** 3,
  /** The highest compression ratio of a gzipped report. */
  packingRatio: 500,
  /** The size of anything that must be in memory at once: a line of text, or the entry of one file or package. */
  entryBytes: 128 * 1024 ** 2,
  lineNumber: 5_000_000,
  nesting: 100,
  files: 1_000_000,
  recordsPerFile: 10_000_000,
  records: 60_000_000,
};

/** Thrown by readers, which do not know what the report is called. `detail` continues the sentence "The report …". */
export class ReportFault extends Error {
  constructor(
    readonly kind: "cut-off" | "malformed" | "too-large",
    readonly detail: string,
  ) {
    super(detail);
  }
}

export const cutOff = (where: string): ReportFault => new ReportFault("cut-off", `is cut off: ${where}`);

export const malformed = (what: string): ReportFault => new ReportFault("malformed", `is damaged: ${what}`);

export const tooLarge = (what: string): ReportFault => new ReportFault("too-large", `exceeds a limit: ${what}`);

export const entryTooLarge = (): ReportFault => tooLarge(`one entry is over ${LIMITS.entryBytes / 1024 ** 2} MB`);

export const tooDeep = (): ReportFault => tooLarge(`it nests deeper than ${LIMITS.nesting} levels`);
