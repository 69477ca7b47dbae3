// Whether a check has answered all that it was asked.
import type { Finding } from "../../model/result.js";
import type { AgentCheck } from "../protocol.js";

/** It judged the whole change as it stands, and had the time for it. */
export const isWhole = ({ isOutOfTime, leftOut, edited }: AgentCheck): boolean =>
  !isOutOfTime && leftOut === undefined && edited.length === 0;

/** The tests gave no answer, as for want of time or of a program. With a path, the change's own test fails. */
export const isOpenQuestion = ({ kind, path }: Finding): boolean => kind === "tests-unusable" && path === null;
