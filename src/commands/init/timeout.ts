/**
 * The timeout that `init` sets for the stop hook and for MCP tool calls. A check may run the tests many times, and an
 * agent's default can be as low as 30 seconds.
 */
export const AGENT_TIMEOUT_SECONDS = 900;
