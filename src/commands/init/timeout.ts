/** What `init` registers for the hook and for a tool call. The tests may run many times, and hosts' own limits start at 30 seconds. */
export const AGENT_TIMEOUT_SECONDS = 900;
