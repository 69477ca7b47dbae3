/** Misuse or unreadable input. Entry points print it without a stack trace and exit 2. */
export declare class InputError extends Error {
    readonly id: string;
    readonly problem: string;
    readonly remedy: string;
    readonly output: readonly string[];
    readonly name = "InputError";
    /**
     * @param id A stable id that docs/messages.md explains.
     * @param problem What happened and where, as a sentence.
     * @param remedy What to do about it, as a sentence.
     * @param output The last lines that a command printed, if its failure is the problem.
     */
    constructor(id: string, problem: string, remedy: string, output?: readonly string[]);
}
/** The message of whatever was thrown. */
export declare function messageOf(error: unknown): string;
